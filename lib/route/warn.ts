import type { Context } from 'koa';
import { warning } from '../base/orion-error.js';
import { BEHIND_HELPERS } from './mount-prefix.js';
import { describeRoute, type Route } from './route.js';

/** The part of the router's state that warnings need. */
export interface Running {
  readonly route: Route | undefined;
  warn(warning: Error): void;
}

const warned = new WeakSet<Route>();

/**
 * Warns once per route about a problem found at request time. `problem` follows the route's name.
 */
export function warnOnce(ctx: Context, problem: string): void {
  const running = runningOf(ctx);
  if (running?.route === undefined || warned.has(running.route)) return;
  warned.add(running.route);
  running.warn(warning(`${describeRoute(running.route)} ${problem}`));
}

/** Sends a warning to the current router's `onWarning`, even if no route has matched. */
export function warn(ctx: Context, message: string): void {
  runningOf(ctx)?.warn(warning(message));
}

function runningOf({ routes }: Context): Running | undefined {
  return (routes as unknown as Record<symbol, Running> | undefined)?.[BEHIND_HELPERS];
}
