import type { Context, Middleware, Next } from 'koa';
import { BARE, BARE_BODY, KOA_ROUTERS, orionRouter } from './routers.js';
import { type Probe, probeOf, type Row } from './tables.js';
import { Controller, orion } from 'koa-orion';

/** A middleware, and the requests to time it with. */
export interface Scenario {
  readonly middleware: Middleware;
  readonly probe: (serial: number) => Probe;
}

/** The body that later middleware sets, so that a request gets a body whether or not a route matches. */
export const FALLBACK_BODY = 'rest';

const pass = (_: unknown, next: Next): Promise<unknown> => next();

function showComment(ctx: Pick<Context, 'body'> & { params: { commentId: string } }): void {
  ctx.body = { id: ctx.params.commentId };
}

class CommentsController extends Controller<{ commentId: string }> {
  show(): void {
    showComment(this.ctx);
  }
}

function commentProbe(serial: number): Probe {
  const headers = { host: 'api.example.com', accept: 'application/json' };
  return {
    method: 'GET',
    url: `/posts/${serial}/comments/${serial + 1}`,
    expected: String(serial + 1),
    headers,
  };
}

function hosts(count: number): Scenario {
  const middleware = orion((app) => {
    for (let at = 0; at < count; at++) {
      app.host(`shop${at}.example.com`, (shop) =>
        shop.get('cart/:id', (ctx) => void (ctx.body = `${at}:${ctx.params.id}`)),
      );
    }
  });
  const probe = (serial: number): Probe => {
    const at = (serial * 7919) % count;
    return {
      method: 'GET',
      url: `/cart/${serial}`,
      expected: `${at}:${serial}`,
      headers: { host: `shop${at}.example.com` },
    };
  };
  return { middleware, probe };
}

const tables = Object.entries(KOA_ROUTERS).map(
  ([name, router]): [string, (rows: readonly Row[]) => Scenario] => [
    name,
    (rows) => ({
      middleware: router(rows),
      probe: (serial) => ({
        ...probeOf(rows, serial),
        ...(name === BARE && { expected: BARE_BODY }),
      }),
    }),
  ],
);

export const SCENARIOS: Record<string, (rows: readonly Row[]) => Scenario> = {
  ...Object.fromEntries(tables),
  // Half of the paths differ from every route at the start, and half only at the end.
  'Orion, no route matches': (rows) => ({
    middleware: orionRouter(rows),
    probe(serial) {
      const { method, url } = probeOf(rows, serial);
      return {
        method,
        url: serial % 2 ? `/legacy${url}` : `${url}/no/such/route/here`,
        expected: FALLBACK_BODY,
      };
    },
  }),
  'plain route': () => ({
    middleware: orion((app) =>
      app.use(pass, pass, pass).get('posts/:postId/comments/:commentId', showComment),
    ),
    probe: commentProbe,
  }),
  'constrained action': () => ({
    middleware: orion(
      (app) =>
        app
          .use(pass, pass, pass)
          .host('api.example.com', (api) =>
            api.resources('posts', { only: [], idConstraint: /\d+/, accept: 'json' }, (posts) =>
              posts.resources('comments', { only: 'show' }),
            ),
          ),
      { controllers: { CommentsController } },
    ),
    probe: commentProbe,
  }),
  'one host': () => hosts(1),
  '1,000 hosts': () => hosts(1000),
};
