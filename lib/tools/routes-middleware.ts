import type { ExtendableContext, Next } from 'koa';
import type { Helpers } from '../../typings/koa.cjs';
import type { RouteContext } from '../route/context.js';
import type { RouteRecord } from '../route/record.js';
import type { Recognition, RequestHeaders } from './inspect/recognize.js';

/** As much of what `orion()` returns as a tool needs: the middleware, and the ways to read it. */
export interface RoutesMiddleware {
  (ctx: ExtendableContext, next: Next): Promise<unknown>;
  /** The `@koa/router` whose layers are the routes, for tools that read it. */
  readonly router: RouteContext['router'];
  readonly table: readonly RouteRecord[];
  /** The URL helpers, for use outside a request. */
  readonly helpers: Helpers;
  helpersFor(origin: string | URL): Helpers;
  /** Which route would answer a request. No handler or middleware runs. */
  recognize(method: string, url: string, headers?: RequestHeaders): Recognition;
}
