import { Router as KoaRouter } from '@koa/router';
import type { DefaultContext, DefaultState } from 'koa';
import { indexedRouter } from './indexed-router.js';

export type * from '@koa/router';
export { createParameterValidationMiddleware, RouterEvents } from '@koa/router';

/**
 * A faster replacement for `@koa/router`, with the same API. Its middleware runs for every variant
 * of a path that reaches a route, such as `/ADMIN` for `/admin`.
 */
const Router: typeof KoaRouter = indexedRouter(KoaRouter);
type Router<State = DefaultState, Context = DefaultContext> = KoaRouter<State, Context>;

export { Router, Router as default };

// As with `@koa/router`, what `require` returns is the class, with the exports as its properties.
module.exports = Object.assign(Router, module.exports as object);
