// The routes behind `front-end.txt`.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { scope, type } from 'arktype';
import { channel, endpoint, guard, orion } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';

const call = () => undefined;
const returning = (returns) => endpoint({ returns, call });
const AWKWARD = 'Ends */ export const leaked = 1; /*\n// @ts-nocheck\u2028@deprecated `${x}`';

const Post = z
  .object({ id: z.int(), title: z.string().describe(AWKWARD), at: z.date() })
  .meta({ id: 'Post' });
const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
const Shapes = z.object({
  tuple: z.tuple([z.string(), z.number()]),
  record: z.record(z.string(), z.number()),
  byKey: z.record(z.enum(['a', 'b']), z.number()),
  union: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('a'), a: z.string() }),
    z.object({ kind: z.literal(-1) }),
  ]),
  list: z.array(z.string().nullable()),
  maybe: z.string().optional(),
  filled: z.string().default(''),
  json: z.json(),
  'odd "key"': z.boolean(),
  new: z.object({ size: z.number() }).meta({ id: 'Blob' }),
  numbered: z.string().meta({ id: '2 string', description: AWKWARD }),
});

const team = guard({
  params: { headers: z.object({ 'X-Team': z.string() }) },
  errors: { NotSignedIn: 401 },
});
const update = endpoint({
  summary: AWKWARD,
  params: { path: z.object({ postId: z.int() }), json: z.object({ title: z.string() }) },
  errors: { OutOfStock: { status: 409, payload: z.object({ skus: z.array(z.string()) }) } },
  returns: Post,
  call,
});
const create = endpoint({
  params: { json: z.object({ title: z.string() }), form: z.object({ file: z.file() }) },
  returns: { 201: Post, 202: z.object({ job: z.string() }), 204: null },
  call,
});
const index = endpoint({
  params: {
    query: z.object({ since: z.date().optional(), tags: z.array(z.string()).optional() }),
    headers: z.object({ 'X-Page': z.number() }),
  },
  returns: z.array(Post),
  call,
});
const errorFormat = {
  invalidStatus: 422,
  schema: z.object({ errors: z.array(z.string()) }),
  body: call,
};

export default orion((app) => {
  app.resources('posts', {
    controller: { index, create, update, new: call },
    only: ['index', 'create', 'update', 'new'],
    middleware: team,
  });
  app.put('custom/:postId', update, { errorFormat });
  app.get('tree', returning(Tree)).get('tree/name', returning(z.string()));
  app.post('shapes', endpoint({ params: { json: Shapes }, returns: Shapes, call }));
  app.get(
    'valibot',
    returning(toStandardJsonSchema(v.object({ at: v.date(), n: v.optional(v.number()) }))),
  );
  app.get('arktype', returning(type({ at: 'Date', 'kind?': "'a' | 'b'" })));
  app.get('chain', returning(scope({ Link: { 'next?': 'Link', n: 'number' } }).export().Link));
  app.get('maybe', returning(z.int().optional())).get('filled', returning(z.int().default(0)));
  app.get('ticks', endpoint({ emits: z.object({ n: z.int() }), call }));
  app.ws('chat', channel({ receives: z.object({ text: z.string() }), sends: z.array(z.string()) }));
  app.get('archive{/:year}', call).get('report', call, { format: ['csv', 'pdf'] });
  app.get('old', call, { openapi: { summary: 'The old way', deprecated: true } });
});
