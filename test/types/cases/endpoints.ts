import { type } from 'arktype';
import type Koa from 'koa';
import { channel, endpoint, html, HttpError, orion, type RouteContext, view } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { exactly } from './expect.js';

const update = endpoint({
  params: { path: z.object({ id: z.coerce.number() }), json: v.object({ content: v.string() }) },
  errors: { ItemNotFound: 404 },
  before: ({ params }) => exactly<number>()(params.path.id),
  call({ params, errors }) {
    exactly<string>()(params.json.content);
    exactly<undefined>()(params.form);
    // @ts-expect-error not in the schema
    void params.path.other;
    // @ts-expect-error not declared
    void errors.Other;
    throw new errors.ItemNotFound('message', { id: 1 });
  },
});

endpoint({
  params: { json: z.object({ a: z.number() }), form: z.object({ a: z.string() }) },
  call({ params }) {
    exactly<number | string>()((params.json ?? params.form).a);
    // @ts-expect-error the request may have been a form
    return params.json.a;
  },
});

// @ts-expect-error not a schema
endpoint({ params: { json: { a: z.string() } }, call() {} });

endpoint({
  params: { headers: type({ 'X-Page': 'number' }), form: z.object({ photo: z.file() }) },
  call({ params }) {
    exactly<number>()(params.headers['X-Page']);
    return params.form.photo.size;
  },
});

declare const authenticate: Koa.Middleware<{ user: { name: string } }>;
declare const inTenant: (ctx: RouteContext<object, { tenant: number }>, next: Koa.Next) => unknown;
declare const withDb: Koa.Middleware<Koa.DefaultState, { db: Map<string, number> }>;
declare const untyped: (ctx: Koa.Context, next: Koa.Next) => Promise<void>;
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const anyState: Koa.Middleware<any>;

const signedIn = endpoint.use(authenticate);
signedIn
  .use(untyped)
  .use(anyState)
  .use(withDb)
  .use((ctx, next) => {
    exactly<string>()(ctx.state.user.name);
    return next();
  })
  .use(inTenant)({
  before: ({ ctx }) => exactly<number>()(ctx.state.tenant),
  call({ ctx }) {
    exactly<string>()(ctx.state.user.name);
    // @ts-expect-error not in the state's type
    return ctx.state.user.email;
  },
});
endpoint.use(authenticate, inTenant)({ call: ({ ctx }) => exactly<number>()(ctx.state.tenant) });
declare class Authenticate {
  call: typeof authenticate;
}
endpoint.use(Authenticate)({ call: ({ ctx }) => exactly<string>()(ctx.state.user.name) });
endpoint.use<{ n: number }>((ctx, next) => {
  ctx.state.n = 1;
  return next();
})({
  call: ({ ctx }) => exactly<number>()(ctx.state.n),
});
// @ts-expect-error not middleware
endpoint.use('authenticate');

const User = z.object({ id: z.int(), role: z.enum(['admin', 'guest']).default('guest') });
const stored = { id: 1, passwordHash: '' };
const userView = view({ json: (it: { id: number }) => it });
endpoint({ returns: User, call: () => stored });
endpoint({ returns: User, call: async () => ({ id: 1, role: 'admin' }) });
endpoint({ returns: User, params: { path: User }, call: ({ params }) => userView(params.path) });
endpoint({ returns: z.array(User), call: () => [stored].map(userView) });
endpoint({ returns: z.object({ at: z.date() }).nullable(), call: () => ({ at: new Date() }) });
// @ts-expect-error the wrong type
endpoint({ returns: User, call: () => ({ id: 'one' }) });
// @ts-expect-error the wrong type, later
signedIn({ returns: type({ id: 'number' }), call: async () => ({ id: 'one' }) });
// @ts-expect-error no answer
endpoint({ returns: User, call() {} });

const room = channel({
  params: { query: z.object({ n: z.coerce.number() }), headers: z.object({ A: z.boolean() }) },
  errors: { Full: 4001 },
  onMessage({ params, socket, errors }, message) {
    exactly<number>()(params.query.n);
    exactly<boolean>()(params.headers.A);
    exactly<string>()(message);
    socket.send(new errors.Full().title);
  },
  onBinary: (_, message) => exactly<Buffer>()(message),
});

orion((app) => {
  app.patch(':id', update).ws('room', room);
  // @ts-expect-error a channel is for ws routes
  app.get('x', room);
  // @ts-expect-error and an endpoint is not
  app.ws('x', update);
});

const item = view({ json: (it: { id: number }) => it, html: (it) => html`${it.id}` });
// @ts-expect-error the wrong data
item({ id: 'one' });

class UserNotFound extends HttpError.of(404) {}
exactly<number>()(new UserNotFound().status);

// With `declaration` on, each of these needs a type that the package exports.
export class Exported extends HttpError.of(404) {}
export const made = {
  update,
  room,
  item,
  shown: item({ id: 1 }),
  fragment: html``,
  routes: orion(() => {}),
};
export const { table, helpers, attach, recognize, listen } = made.routes;
