import { Router as KoaRouter } from '@koa/router';
import type { DefaultContext, DefaultState } from 'koa';
import { indexedRouter } from './indexed-router.js';

// `@koa/router` has one class for `import` and one for `require`, so each entry extends its own.
export type * from '@koa/router';
export { createParameterValidationMiddleware, RouterEvents } from '@koa/router';

/** `@koa/router`, which finds its layers through an index instead of testing them all. */
const Router: typeof KoaRouter = indexedRouter(KoaRouter);
type Router<State = DefaultState, Context = DefaultContext> = KoaRouter<State, Context>;

export { Router, Router as default };
