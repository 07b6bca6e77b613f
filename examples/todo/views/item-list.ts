import { z } from 'zod';
import type { Item } from '../models/item.js';
import { ItemJson, itemView } from './item.js';
import { view } from 'koa-orion';

export const ItemListJson = z.object({ items: z.array(ItemJson) });

export const itemListView = view({ json: (items: Item[]) => ({ items: items.map(itemView) }) });
