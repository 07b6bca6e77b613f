import cors from '@koa/cors';
import type Koa from 'koa';
import { type Builder, orion, type RouteContext } from 'koa-orion';
import { exactly } from './expect.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace KoaOrion {
    interface RouteMeta {
      role: 'admin' | 'staff';
    }
  }
}

declare const signIn: Koa.Middleware<{ user: { name: string } }>;
declare const mayHaveTeam: Koa.Middleware<{ team?: number }>;

class Audit {
  call(ctx: RouteContext, next: Koa.Next) {
    exactly<'admin' | 'staff' | undefined>()(ctx.routeMeta.role);
    return next();
  }
}
class Beta {
  matches(ctx: Koa.Context) {
    return ctx.get('X-Beta') === 'on';
  }
}

orion((app) => {
  app.resources(
    'photos',
    { helper: 'images', defaults: { size: 's' }, meta: { role: 'staff' } },
    (photos) => {
      photos.get('a', (ctx) => exactly<{ photoId: string; size: string }>()(ctx.params), {
        on: 'member',
      });
      photos.get('b', (ctx) => exactly<{ size: string }>()(ctx.params), { on: 'collection' });
      // @ts-expect-error there is no such side
      photos.get('c', { on: 'new' });
    },
  );
  app.namespace('admin', { path: ':org' }, (admin) =>
    admin.root((ctx) => exactly<{ org: string }>()(ctx.params)),
  );
  app.scope('{/:locale}', { keep: 'locale', module: 'shop' }, (shop) =>
    shop.root((ctx) => exactly<{ locale?: string }>()(ctx.params)),
  );
  app.direct('manual', (page) => `https://a.test/${page}`);
  app.direct('post', (post: { slug: string }) => new URL(post.slug, 'https://a.test'));
  app.use(Audit).get('x', Audit, Audit, { to: Audit });
  app.constraint([Beta, new Beta(), (ctx) => ctx.secure], () => {});
  // @ts-expect-error there is no such role
  app.get('x', () => '', { meta: { role: 'guest' } });
  // @ts-expect-error its instances have no call
  app.use(Beta);

  app.use(cors(), signIn, mayHaveTeam).get(':id', (ctx) => {
    exactly<string>()(ctx.state.user.name);
    exactly<number | undefined>()(ctx.state.team);
    exactly<{ id: string }>()(ctx.params);
  });
  app
    .use(mayHaveTeam)
    .scope('a', (inner) => inner.root((ctx) => exactly<number | undefined>()(ctx.state.team)));
  exactly<Builder>()(app.use(cors(), (ctx, next) => (ctx.params.id ? next() : null)));
});

orion<{ theme: string }>((app) =>
  app
    .use(cors())
    .use(signIn)
    .root((ctx) => {
      exactly<string>()(ctx.state.theme + ctx.state.user.name);
      // @ts-expect-error nobody has declared it
      return ctx.state.other;
    }),
);
