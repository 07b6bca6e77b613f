import cors from '@koa/cors';
import Koa from 'koa';
import {
  channel,
  endpoint,
  events,
  guard,
  type Issue,
  orion,
  reply,
  ValidationError,
} from 'koa-orion';
import { z } from 'zod';
import { exactly } from './expect.js';

interface User {
  name: string;
}
interface Post {
  id: number;
}
declare function findUser(header: string): Promise<User | undefined>;
declare function findPost(id: number, owner: User): Promise<Post>;
declare const auth: Koa.Middleware<{ account: number }>;
declare const optional: Koa.Middleware<{ theme?: string }>;
declare const plain: Koa.Middleware;

export const signedIn = guard({
  security: { bearer: { type: 'http', scheme: 'bearer' } },
  errors: { NotSignedIn: 401 },
  async call({ ctx, errors }) {
    const user = await findUser(ctx.get('Authorization'));
    if (!user) throw new errors.NotSignedIn();
    return { user };
  },
});
export const withPost = guard({
  needs: signedIn,
  params: { path: z.object({ postId: z.int() }) },
  call: async ({ params, ctx }) => ({ post: await findPost(params.path.postId, ctx.state.user) }),
});
export const isOwner = guard({
  needs: [signedIn, withPost],
  call({ ctx }) {
    exactly<User>()(ctx.state.user);
    exactly<Post>()(ctx.state.post);
  },
});
const wrapped = guard({ use: auth, call: ({ ctx }) => ({ n: ctx.state.account }) });
const maybe = guard({ call: ({ ctx }) => (ctx.get('X') ? { x: 1 } : undefined) });
// @ts-expect-error a boolean does not refuse
guard({ call: () => false });
// @ts-expect-error a guard cannot read the body
guard({ params: { json: z.object({}) }, call() {} });

endpoint.use(signedIn).use(withPost)({ call: ({ ctx }) => exactly<Post>()(ctx.state.post) });
endpoint.use(signedIn, withPost, isOwner)({ call: ({ ctx }) => exactly<User>()(ctx.state.user) });
endpoint.use(wrapped)({ call: ({ ctx }) => exactly<number>()(ctx.state.n + ctx.state.account) });
endpoint.use(maybe)({ call: ({ ctx }) => exactly<number | undefined>()(ctx.state.x) });
channel.use(signedIn)({ onOpen: ({ ctx }) => exactly<User>()(ctx.state.user) });
// @ts-expect-error the wrong order
endpoint.use(withPost).use(signedIn);
// @ts-expect-error the wrong order
endpoint.use(withPost, signedIn);
// @ts-expect-error the wrong order
channel.use(withPost);

new Koa().use(signedIn).use((ctx) => exactly<User>()(ctx.state.user));

orion(
  (app) => {
    app.get('a/:id', auth, (ctx) => exactly<number>()(ctx.state.account) ?? ctx.params.id);
    app.get('a', optional, (ctx) => exactly<string | undefined>()(ctx.state.theme));
    app.get('a', signedIn, (ctx) => exactly<User>()(ctx.state.user), { helper: 'a' });
    app.get(':postId', signedIn, withPost, (ctx) => exactly<Post>()(ctx.state.post));
    app.get(
      'a',
      signedIn,
      (ctx, next) => exactly<User>()(ctx.state.user) ?? next(),
      cors(),
      (ctx) => exactly<User>()(ctx.state.user),
    );
    app.get('a', plain, signedIn, withPost, isOwner, (ctx) => exactly<Post>()(ctx.state.post));
    app.get('a', [signedIn, withPost], (ctx) => exactly<Post>()(ctx.state.post));
    app.get('a', [signedIn, withPost], (ctx) => exactly<Post>()(ctx.state.post), { helper: 'b' });
    app.get('a', signedIn, 'posts#show');
    app.get('a', signedIn, { to: 'posts#show' });
    app.get('a', signedIn, withPost, { controller: 'posts', action: 'show' });
    app.match('a', signedIn, (ctx) => exactly<User>()(ctx.state.user), { via: 'get' });
    app.root(signedIn, (ctx) => exactly<User>()(ctx.state.user));
    app.root(signedIn, withPost, (ctx) => exactly<Post>()(ctx.state.post));
    app.ws('a', signedIn, (socket, ctx) => socket.send(ctx.state.user.name));
    app.ws('a', signedIn, channel({}));
    app.use(signedIn).scope(':postId', (post) => {
      post.use(withPost).get('x', isOwner, (ctx) => exactly<Post>()(ctx.state.post));
    });
    app.resources('posts', { middleware: signedIn, memberMiddleware: withPost }, (post) => {
      post.get('x', (ctx) => exactly<Post>()(ctx.state.post) ?? ctx.params.postId);
      post.resources('comments', { middleware: { destroy: isOwner } });
      post.get('y', auth, (ctx) => exactly<number>()(ctx.state.account), { on: 'collection' });
    });
    app.resources('posts', { middleware: { show: [signedIn, withPost] } });
    app.resource('me', { middleware: [plain, signedIn] }, (me) => {
      me.get('x', (ctx) => exactly<User>()(ctx.state.user));
    });
    app.static('files', { dir: '.', middleware: signedIn });
    app.redirect('a', 'b', { public: true }).mount(plain, { public: true });

    // @ts-expect-error the wrong order
    app.get('a', withPost, signedIn, () => '');
    // @ts-expect-error the wrong order
    app.get('a', [withPost, signedIn], () => '');
    // @ts-expect-error the wrong order
    app.get('a', plain, plain, withPost, signedIn, () => '');
    // @ts-expect-error an earlier guard is missing
    app.get('a', withPost, { to: 'posts#show' });
    // @ts-expect-error an earlier guard is missing
    app.use(withPost);
    // @ts-expect-error the wrong order
    app.resources('posts', { middleware: withPost, memberMiddleware: signedIn });
    // @ts-expect-error the wrong order
    app.resources('posts', { middleware: { show: [withPost, signedIn] } });
    // @ts-expect-error the wrong order
    app.ws('a', withPost, signedIn, channel({}));
  },
  {
    requireGuards: true,
    errorFormat: {
      invalidStatus: 422,
      schema: z.object({ errors: z.array(z.string()) }),
      body: (error) => ({ errors: error.issues?.map((it) => it.message) ?? [error.message] }),
    },
  },
);

const Job = z.object({ job: z.int(), state: z.enum(['new', 'done']) });
const Item = z.object({ id: z.int() });
const returns = { 201: Item, 202: Job, 204: null };
endpoint({ returns, call: () => reply(202, { job: 1, state: 'new' }, { Location: '/jobs/1' }) });
endpoint({ returns, call: async () => (Math.random() ? reply(201, { id: 1 }) : reply(204)) });
endpoint({ returns, call: () => ({ id: 1 }) });
endpoint({ returns: Item, call: () => reply(303, undefined, { Location: '/' }) });
// @ts-expect-error the body of another status
endpoint({ returns, call: () => reply(202, { id: 1 }) });
endpoint({ returns, status: 202, call: () => ({ job: 1, state: 'new' }) });
// @ts-expect-error a plain value has the lowest status
endpoint({ returns, call: () => ({ job: 1, state: 'new' }) });
// @ts-expect-error no such status
endpoint({ returns, call: () => reply(200, { id: 1 }) });

endpoint({
  params: { cookies: z.object({ n: z.int() }), form: z.object({ title: z.string() }) },
  errors: { OutOfStock: { status: 409, payload: z.object({ skus: z.array(z.string()) }) } },
  call({ params, errors }) {
    exactly<number>()(params.cookies.n);
    // @ts-expect-error the payload is required
    void new errors.OutOfStock('Sold out');
    throw new errors.OutOfStock('Sold out', { skus: ['a1'] });
  },
  onInvalid: ({ issues, values }) => exactly<readonly Issue[]>()(issues) ?? values.form.title,
});
endpoint({
  params: { form: z.object({ address: z.object({ city: z.string() }) }) },
  call() {},
  onInvalid: ({ values }) => exactly<unknown>()(values.form.address?.city),
});

declare const oldRoutes: Koa.Middleware<Koa.DefaultState, { router: { link(): void } }>;
orion((app) => app.mount(oldRoutes, { at: 'old' }));

export const pathOf = (error: unknown) => error instanceof ValidationError && error.issues[0]?.path;

endpoint({ emits: Job, call: () => events([{ data: { job: 1, state: 'new' } }, { retry: 5 }]) });
endpoint({
  emits: Job,
  call: () =>
    events(async function* () {
      yield { id: 1, data: { job: 1, state: 'done' } };
    }),
});
// @ts-expect-error the wrong data
endpoint({ emits: Item, call: () => events([{ data: { id: 'one' } }]) });
// @ts-expect-error not an event stream
endpoint({ emits: Item, call: () => ({ id: 1 }) });

channel({
  receives: z.object({ text: z.string() }),
  sends: Item,
  onMessage({ send }, message) {
    send({ id: message.text.length });
    // @ts-expect-error the wrong message
    send(message);
  },
  onInvalid: ({ send, issues }, text) => send({ id: issues.length + text.length }),
});

// A wrapper that knows nothing of the result's type still compiles.
export const wrap = <T>(call: () => T) => endpoint({ call });
export const made = {
  reply: reply(201, { id: 1 }),
  chat: channel.use(signedIn),
  ticks: events(['a']),
};

declare function timed<Ctx>(handler: (ctx: Ctx) => unknown): (ctx: Ctx) => unknown;
orion((app) => {
  app.get(
    ':id',
    plain,
    timed((ctx) => exactly<string>()(ctx.params.id)),
    { helper: 'timed' },
  );
  app.get(
    ':id',
    signedIn,
    timed((ctx) => exactly<User>()(ctx.state.user)),
  );
});

endpoint({
  params: { json: z.object({ later: z.boolean() }) },
  returns,
  call: ({ params }) =>
    params.json.later
      ? reply(202, { job: 7, state: 'new' }, { Location: '/7' })
      : reply(201, { id: 1 }),
});
