import type { MethodOverride } from '../dispatch/method-override.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import type { Matcher } from '../matching/matcher.js';

/** What the command, OpenAPI and websockets read of a router. Not public. */
export interface Internals {
  readonly matcher: Matcher;
  readonly namedRoutes: NamedRoutes;
  readonly override: MethodOverride;
  readonly warnings: readonly Error[];
}

export const INTERNALS = Symbol.for('koa-orion.internals');

export function internalsOf(routes: unknown): Internals | undefined {
  return typeof routes === 'function'
    ? (Reflect.get(routes, INTERNALS) as Internals | undefined)
    : undefined;
}
