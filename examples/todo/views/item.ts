import { z } from 'zod';
import type { Item } from '../models/item.js';
import { view } from 'koa-orion';

const EXAMPLE = {
  id: 1,
  completed: false,
  content: 'Buy milk',
  createdAt: '2026-01-01T09:00:00.000Z',
  updatedAt: null,
};

export const ItemJson = z
  .object({
    id: z.int(),
    completed: z.boolean(),
    content: z.string(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime().nullable(),
  })
  .meta({ id: 'Item', examples: [EXAMPLE] });

export const itemView = view({
  json: (item: Item): z.infer<typeof ItemJson> => ({
    id: item.id,
    completed: item.completed,
    content: item.content,
    createdAt: item.createdAt.toISOString(),
    updatedAt: item.updatedAt?.toISOString() ?? null,
  }),
});
