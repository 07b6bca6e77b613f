import Router from '@koa/router';
import findMyWay, { type HTTPMethod } from 'find-my-way';
import type { Middleware } from 'koa';
import TreeRouter from 'koa-tree-router';
import { lastParam, type Row } from './tables.js';
import { orion } from 'koa-orion';

export const BARE = 'Koa, no router';
export const BARE_BODY = 'bare';

export function bodyFor(path: string, at: number): (params: unknown) => string {
  const [label, name] = [`${at}:`, lastParam(path)];
  return (params) =>
    name === undefined ? label : label + (params as Record<string, string>)[name];
}

type Handler = (ctx: { body: unknown; params?: unknown }) => void;

/** Every router gets this same handler. */
function handlerFor(path: string, at: number): Handler {
  const [label, name] = [`${at}:`, lastParam(path)];
  return (ctx) => {
    ctx.body = name === undefined ? label : label + (ctx.params as Record<string, string>)[name];
  };
}

export function koaRouter(rows: readonly Row[]): Router {
  const router = new Router();
  rows.forEach(([method, path], at) =>
    router.register(path, [method], handlerFor(path, at), { name: `r${at}` }),
  );
  return router;
}

export function orionRouter(rows: readonly Row[]): ReturnType<typeof orion> {
  return orion((app) => {
    rows.forEach(([method, path], at) =>
      app[method.toLowerCase() as 'get'](path, handlerFor(path, at), { helper: `r${at}` }),
    );
  });
}

export const KOA_ROUTERS: Record<string, (rows: readonly Row[]) => Middleware> = {
  Orion: orionRouter,
  '@koa/router': (rows) => koaRouter(rows).routes() as Middleware,
  'koa-tree-router': (rows) => {
    const router = new TreeRouter();
    rows.forEach(([method, path], at) => router.on(method, path, handlerFor(path, at)));
    // The package has its own copy of Koa's types.
    return router.routes() as unknown as Middleware;
  },
  'find-my-way': (rows) => {
    const router = findMyWay();
    rows.forEach(([method, path], at) =>
      router.on(method as HTTPMethod, path, () => undefined, handlerFor(path, at)),
    );
    return (ctx, next): unknown => {
      const found = router.find(ctx.method as HTTPMethod, ctx.path);
      if (found === null) return next();
      ctx.params = found.params;
      return (found.store as Handler)(ctx);
    };
  },
  [BARE]: () => (ctx) => {
    ctx.body = BARE_BODY;
  },
};
