import { type Builder, type Handler, orion } from 'koa-orion';
import { exactly } from './expect.js';

orion((app) => {
  app.get('a/:id/*rest', (ctx) => exactly<{ id: string; rest: string }>()(ctx.params));
  app.get(':from-:to.:ext', (ctx) =>
    exactly<{ from: string; to: string; ext: string }>()(ctx.params),
  );
  app.get(':a{/:b{/:c}}/:d', (ctx) =>
    exactly<{ a: string; d: string; b?: string; c?: string }>()(ctx.params),
  );
  app.get('at\\:noon/:id', (ctx) => exactly<{ id: string }>()(ctx.params));
  app.get('p{/:page}', (ctx) => exactly<string>()(ctx.params.page), { defaults: { page: '1' } });
  app.get('p/:id', { to: (ctx) => exactly<string>()(ctx.params.id), helper: 'p' });
  app.get(
    ':id',
    (ctx, next) => {
      exactly<string>()(ctx.params.id);
      return next();
    },
    (ctx) => exactly<string>()(ctx.params.id),
  );
  app.get(
    ':id',
    (ctx, next) => {
      exactly<string>()(ctx.params.id);
      return next();
    },
    (ctx) => exactly<string>()(ctx.params.id),
    { helper: 'x' },
  );
  app.get(':id', (_, next) => next(), 'posts#show', { helper: 'x' });
  app.get(':id', { controller: class {}, action: 'show' }, { helper: 'x' });
  app.match(':id', (ctx) => exactly<string>()(ctx.request.params.id), { via: ['get', 'POST'] });
  app.ws(':room', (socket, ctx) => socket.send(ctx.params.room));
  app.ws(
    ':room',
    (ctx, next) => {
      exactly<string>()(ctx.params.room);
      return next();
    },
    (socket, ctx) => socket.send(ctx.params.room),
  );
  app.redirect('old/:id', (ctx) => `/new/${ctx.params.id}`);
  app.get(String(Date.now()), (ctx) => ctx.params.anything);

  // @ts-expect-error a wrong key
  app.get(':id', (ctx) => ctx.params.idd);
  // @ts-expect-error an optional param may be absent
  app.get('{/:id}', (ctx) => ctx.params.id.length);
  // @ts-expect-error an unknown option
  app.get('x', () => '', { helpr: 'x' });
  // @ts-expect-error via is for match
  app.get('x', () => '', { via: 'get' });

  app.subdomain(':tenant', (tenant) =>
    tenant.scope('orgs/:org', { defaults: { tab: 'home' } }, (org) =>
      org.namespace('admin', (admin) => {
        admin.use((ctx, next) => {
          exactly<string>()(ctx.params.org);
          return next();
        });
        admin.get(':id', (ctx) =>
          exactly<{ tenant: string; org: string; tab: string; id: string }>()(ctx.params),
        );
        admin.root((ctx) => exactly<string>()(ctx.params.tenant));
      }),
    ),
  );
  app.host(':shop.example.com:8080', (shop) =>
    shop.get('x', (ctx) => exactly<{ shop: string }>()(ctx.params)),
  );
  app.host([':a.test', 'b.test'], (host) =>
    host.get('x', (ctx) => exactly<{ a?: string }>()(ctx.params)),
  );

  app.resources('line_items', (items) => {
    items.member((item) => item.post('x', (ctx) => exactly<{ lineItemId: string }>()(ctx.params)));
    // @ts-expect-error a collection has no id
    items.collection((all) => all.get('x', (ctx) => ctx.params.lineItemId));
    items.resources('people', { only: ['index'] }, (people) => {
      people.get('x', (ctx) => exactly<{ lineItemId: string; personId: string }>()(ctx.params));
    });
    items.resources('replies', { shallow: true }, (replies) => {
      replies.member((reply) =>
        reply.get('x', (ctx) => exactly<{ replyId: string }>()(ctx.params)),
      );
      replies.collection((all) =>
        all.get('x', (ctx) => exactly<{ lineItemId: string }>()(ctx.params)),
      );
      replies.resources('votes', (votes) =>
        votes.get('x', (ctx) => exactly<{ voteId: string }>()(ctx.params)),
      );
    });
    items.resource('cover', (cover) =>
      cover.get('x', (ctx) => exactly<{ lineItemId: string }>()(ctx.params)),
    );
  });
  app.resources('posts', { idParam: 'slug' }, (posts) =>
    posts.get('x', (ctx) => exactly<{ slug: string }>()(ctx.params)),
  );
  app.resources('drives', { singular: 'drive' }, (drives) =>
    drives.get('x', (ctx) => exactly<{ driveId: string }>()(ctx.params)),
  );
  // @ts-expect-error an unknown action
  app.resources('posts', { only: ['shwo'] });

  const needsId: Handler<{ id: string }> = (ctx) => ctx.params.id;
  app.get(':id/:more', needsId);
  // @ts-expect-error the route lacks what the handler needs
  app.get(':other', needsId);

  const elsewhere = (builder: Builder) => builder.get('x', () => '');
  app.scope('in/:id', elsewhere).namespace('admin', elsewhere).resources('posts', elsewhere);
  app.concern('named', (r) => r.get('x', (ctx) => ctx.params.postId));
});
