import type { Context } from 'koa';
import { warning } from '../base/orion-error.js';
import { BEHIND_HELPERS } from './mount-prefix.js';
import { describeRoute, type Route } from './route.js';

/** What the router that has a request knows of it. */
export interface Running {
  readonly route: Route | undefined;
  warn(warning: Error): void;
}

const warned = new WeakSet<Route>();

/** Tells `onWarning`, once, of what only a request can show. `problem` follows the route's name. */
export function warnOnce(ctx: Context, problem: string): void {
  const running = runningOf(ctx);
  if (running?.route === undefined || warned.has(running.route)) return;
  warned.add(running.route);
  running.warn(warning(`${describeRoute(running.route)} ${problem}`));
}

/** Tells the `onWarning` of the router that has the request, even if no route has taken it. */
export function warn(ctx: Context, message: string): void {
  runningOf(ctx)?.warn(warning(message));
}

function runningOf({ routes }: Context): Running | undefined {
  return (routes as unknown as Record<symbol, Running> | undefined)?.[BEHIND_HELPERS];
}
