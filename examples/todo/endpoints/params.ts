import { z } from 'zod';

const LARGEST_SERIAL = 2 ** 31 - 1;

export const ItemPath = z.object({ id: z.int().min(0).max(LARGEST_SERIAL) });

export const ItemNotFound = { status: 404, payload: z.object({ id: z.int() }) } as const;

export const ItemFields = z.object({
  content: z
    .string()
    .min(1)
    .refine((text) => text.isWellFormed() && !text.includes('\0'), {
      error: 'PostgreSQL cannot store NUL or half of a surrogate pair',
    }),
  completed: z.boolean().optional(),
});
