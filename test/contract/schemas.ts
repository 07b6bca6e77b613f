// The fixture's schemas, in each of the three libraries.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import * as v from 'valibot';
import { z } from 'zod';

const zod = {
  PostPath: z.object({ postId: z.int().min(1) }),
  CommentPath: z.object({ commentId: z.int().min(1) }),
  Version: z.object({ 'X-Version': z.int().min(1).max(3) }),
  Search: z.object({
    page: z.int().min(1).default(1),
    tags: z.array(z.string()).optional(),
    where: z.object({ draft: z.boolean() }).optional(),
  }),
  Theme: z.object({ theme: z.enum(['light', 'dark']).default('light') }),
  NewPost: z.object({ title: z.string().min(1).max(20), later: z.boolean() }),
  Post: z.object({ id: z.int(), title: z.string(), editor: z.string().nullable() }),
  Posts: z.array(z.object({ id: z.int(), title: z.string() })),
  Job: z.object({ job: z.int() }),
  Order: z.object({ skus: z.array(z.enum(['a1', 'b2'])).min(1) }),
  Signup: z.object({ email: z.email(), age: z.int().min(18).max(150) }),
  Video: z.object({ title: z.string().min(1), video: z.file().mime('video/mp4') }),
  Count: z.object({ n: z.int().min(1).max(3) }),
  Text: z.object({ text: z.string() }),
  Errors: z.object({ errors: z.array(z.string()).min(1) }),
};

const int = (...checks) => v.pipe(v.number(), v.integer(), ...checks);
const id = int(v.minValue(1), v.maxValue(1e9));
const upToThree = int(v.minValue(1), v.maxValue(3));
const valibot = {
  PostPath: v.object({ postId: id }),
  CommentPath: v.object({ commentId: id }),
  Version: v.object({ 'X-Version': upToThree }),
  Search: v.object({
    page: v.optional(id, 1),
    tags: v.optional(v.array(v.string())),
    where: v.optional(v.object({ draft: v.boolean() })),
  }),
  Theme: v.object({ theme: v.optional(v.picklist(['light', 'dark']), 'light') }),
  NewPost: v.object({
    title: v.pipe(v.string(), v.minLength(1), v.maxLength(20)),
    later: v.boolean(),
  }),
  Post: v.object({ id: int(), title: v.string(), editor: v.nullable(v.string()) }),
  Posts: v.array(v.object({ id: int(), title: v.string() })),
  Job: v.object({ job: int() }),
  Order: v.object({ skus: v.pipe(v.array(v.picklist(['a1', 'b2'])), v.minLength(1)) }),
  Signup: v.object({
    email: v.pipe(v.string(), v.email()),
    age: int(v.minValue(18), v.maxValue(150)),
  }),
  Video: v.object({ title: v.pipe(v.string(), v.minLength(1)), video: v.file() }),
  Count: v.object({ n: upToThree }),
  Text: v.object({ text: v.string() }),
  Errors: v.object({ errors: v.pipe(v.array(v.string()), v.minLength(1)) }),
};

const arktype = {
  PostPath: type({ postId: 'number.integer >= 1' }),
  CommentPath: type({ commentId: 'number.integer >= 1' }),
  Version: type({ 'X-Version': '1 <= number.integer <= 3' }),
  Search: type({
    page: 'number.integer >= 1 = 1',
    'tags?': 'string[]',
    'where?': { draft: 'boolean' },
  }),
  Theme: type({ theme: "'light' | 'dark' = 'light'" }),
  NewPost: type({ title: '1 <= string <= 20', later: 'boolean' }),
  Post: type({ id: 'number.integer', title: 'string', editor: 'string | null' }),
  Posts: type({ id: 'number.integer', title: 'string' }).array(),
  Job: type({ job: 'number.integer' }),
  Order: type({ skus: "('a1' | 'b2')[] >= 1" }),
  Signup: type({ email: 'string.email', age: '18 <= number.integer <= 150' }),
  Video: type({ title: 'string >= 1', video: 'File' }),
  Count: type({ n: '1 <= number.integer <= 3' }),
  Text: type({ text: 'string' }),
  Errors: type({ errors: 'string[] >= 1' }),
};

export const SCHEMAS = {
  zod,
  valibot: Object.fromEntries(
    Object.entries(valibot).map(([name, schema]) => [name, toStandardJsonSchema(schema)]),
  ),
  arktype,
};
