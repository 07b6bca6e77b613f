import type { ExtendableContext, Next } from 'koa';
import type { Helpers } from '../../typings/koa.cjs';
import type { RouteContext } from '../route/context.js';
import type { RouteRecord } from '../route/record.js';
import type { Recognition, RequestHeaders } from './inspect/recognize.js';

/** The part of the result of `orion()` that tools such as `openapi()` need. */
export interface RoutesMiddleware {
  (ctx: ExtendableContext, next: Next): Promise<unknown>;
  /** The `@koa/router` whose layers are the routes, for tools that read it. */
  readonly router: RouteContext['router'];
  /** Every route, in the order in which they are tried. */
  readonly table: readonly RouteRecord[];
  /** The URL helpers, for use outside a request. */
  readonly helpers: Helpers;
  /**
   * The URL helpers, with full URLs that start at this origin.
   *
   * @example routes.helpersFor('https://example.com').postUrl(7);
   */
  helpersFor(origin: string | URL): Helpers;
  /**
   * Finds the route that would handle a request. No handler or middleware runs.
   *
   * @example routes.recognize('GET', '/posts/7').params; // { postId: '7' }
   */
  recognize(method: string, url: string, headers?: RequestHeaders): Recognition;
}
