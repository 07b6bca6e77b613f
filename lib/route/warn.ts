import type { Context } from 'koa';
import { warning } from '../base/orion-error.js';
import { HELPER_CONTEXT } from './mount-prefix.js';
import { describeRoute, type Route } from './route.js';

/** The part of the router's state that warnings need. */
export interface CurrentRouter {
  readonly route: Route | undefined;
  warn(warning: Error): void;
}

const warned = new WeakSet<Route>();

/**
 * Warns once per route about a problem found at request time. `problem` follows the route's name.
 */
export function warnOnce(ctx: Context, problem: string): void {
  const router = currentRouterOf(ctx);
  if (router?.route === undefined || warned.has(router.route)) return;
  warned.add(router.route);
  router.warn(warning(`${describeRoute(router.route)} ${problem}`));
}

/** Sends a warning to the current router's `onWarning`, even if no route has matched. */
export function warn(ctx: Context, message: string): void {
  currentRouterOf(ctx)?.warn(warning(message));
}

function currentRouterOf({ routes }: Context): CurrentRouter | undefined {
  return (routes as unknown as Record<symbol, CurrentRouter> | undefined)?.[HELPER_CONTEXT];
}
