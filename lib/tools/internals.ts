import { METHODS } from 'node:http';
import type { MethodOverride } from '../dispatch/method-override.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import type { Matcher } from '../matching/matcher.js';

/** The parts of a router that the command, OpenAPI and websockets read. They are not public. */
export interface Internals {
  readonly matcher: Matcher;
  readonly namedRoutes: NamedRoutes;
  readonly override: MethodOverride;
  /** The warnings from start-up. */
  readonly warnings: readonly Error[];
  readonly onWarning: (warning: Error) => void;
}

export const INTERNALS = Symbol.for('koa-orion.internals');

export function internalsOf(routes: unknown): Internals | undefined {
  return typeof routes === 'function'
    ? (Reflect.get(routes, INTERNALS) as Internals | undefined)
    : undefined;
}

/** Whether a route lists CONNECT itself. A route for all methods does not count. */
export function hasConnectRoute(internals: Internals): boolean {
  return allRoutesOf(internals).some(
    ({ route: { methods } }) => methods !== METHODS && methods.includes('CONNECT'),
  );
}

/** A router's routes, including the routes of mounted routers. */
export function allRoutesOf({ matcher }: Internals): CompiledRoute[] {
  return matcher.compiledRoutes.flatMap((compiled) => {
    const mounted = internalsOf(compiled.route.target.subject);
    return mounted ? allRoutesOf(mounted) : [compiled];
  });
}
