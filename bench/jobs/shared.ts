// What every contender's app has in common, so that they all do the same work.
import { createServer, type RequestListener, type Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { JobName } from './jobs.js';

/** A server for each job that a contender can do, with only what that job needs. */
export type Apps = Partial<Record<JobName, () => Server | Promise<Server>>>;

export const serve = (listener: (...args: Parameters<RequestListener>) => unknown): Server =>
  createServer((req, res) => void listener(req, res));

export const Search = z.object({
  q: z.string().min(1),
  page: z.coerce.number().int().min(1),
  limit: z.coerce.number().int().max(100),
});
export const Id = z.object({ id: z.coerce.number().int() });
export const Item = z.object({
  title: z.string().min(1),
  done: z.boolean(),
  priority: z.int(),
  tags: z.array(z.string()),
});
export const SignUp = z.object({
  name: z.string().min(1),
  email: z.email(),
  age: z.coerce.number().int(),
});
export const Caption = z.object({ title: z.string().min(1) });
/** For those that get a web `File`. The others are not made to build one. */
export const Photo = Caption.extend({ photo: z.file() });

export const found = ({ q, page, limit }: z.output<typeof Search>): object[] =>
  Array.from({ length: limit }, (_, at) => ({
    id: page * limit + at,
    title: q,
    done: at % 2 === 0,
  }));

export const NOT_FOUND = { error: { name: 'Not Found', message: null, code: 404, payload: null } };

export const PUBLIC = fileURLToPath(new URL('public', import.meta.url));
