import type { Change } from '../models/changes.js';
import { itemView } from './item.js';
import { view } from 'koa-orion';

export const changeView = view({
  json: ({ event, id, item }: Change) => ({ event, item: item ? itemView(item) : { id } }),
});
