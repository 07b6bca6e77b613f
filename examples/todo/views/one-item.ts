import { z } from 'zod';
import type { Item } from '../models/item.js';
import { ItemJson, itemView } from './item.js';
import { view } from 'koa-orion';

export const OneItemJson = z.object({ item: ItemJson });

export const oneItemView = view({ json: (item: Item) => ({ item: itemView(item) }) });
