// What every contender's app has in common, so that they all do the same work.
import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { JobName } from './jobs.js';

/** A server for each job that a contender can do, with only what that job needs. */
export type Apps = Partial<Record<JobName, () => Server | Promise<Server>>>;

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
/** For contenders that give the handler a web `File`. The others check only the caption. */
export const Photo = Caption.extend({ photo: z.file() });

export const Found = z.array(z.object({ id: z.number(), title: z.string(), done: z.boolean() }));
export const Updated = Id.extend(Item.shape);
export const User = z.object({ id: z.int(), name: z.string() });
export type User = z.output<typeof User>;

export const AUTHORIZATION = 'Bearer 4f9d1c7e2b6a48d3';
const SESSIONS = new Map([
  [AUTHORIZATION, { id: 7, name: 'Ada', passwordHash: 'scrypt$c2VjcmV0' }],
]);

/** The user has a `passwordHash`, which the response must not have. */
export const findUser = (authorization = ''): User | undefined => SESSIONS.get(authorization);

export const found = ({ q, page, limit }: z.output<typeof Search>): z.output<typeof Found> =>
  Array.from({ length: limit }, (_, at) => ({
    id: page * limit + at,
    title: q,
    done: at % 2 === 0,
  }));

export const NOT_FOUND = { error: { name: 'Not Found', message: null, code: 404, payload: null } };

export const PUBLIC = fileURLToPath(new URL('public', import.meta.url));
