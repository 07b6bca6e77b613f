import { z } from 'zod';
import type { Change } from '../models/changes.js';
import { ItemJson, itemView } from './item.js';
import { view } from 'koa-orion';

export const ChangeJson = z
  .object({
    event: z.enum(['created', 'updated', 'deleted']),
    // A very long item that has been deleted is sent with only its id.
    item: z.union([ItemJson, z.object({ id: z.int() })]),
  })
  .meta({ id: 'Change' });

export const changeView = view({
  json: ({ event, id, item }: Change) => ({ event, item: item ? itemView(item) : { id } }),
});
