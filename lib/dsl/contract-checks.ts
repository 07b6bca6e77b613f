import { lazy } from '../base/memoize.js';
import { OrionError, unknownName, warning } from '../base/orion-error.js';
import {
  type Declaration,
  descriptionOf,
  guardsOf,
  wrongOrder,
} from '../handlers/endpoint/description.js';
import { describeRoute, type Route } from '../route/route.js';
import type { RouteSet } from './route-set.js';

const pathKeys = lazy(
  () =>
    require('../handlers/endpoint/path-keys.js') as typeof import('../handlers/endpoint/path-keys.js'),
);

/**
 * Checks the order of a route's guards, and that the route has the params that its schemas need.
 */
export function checkDeclarations(
  { warnings }: RouteSet,
  route: Route,
  params: readonly string[],
): void {
  const guards = guardsOf(route);
  for (const [at, guard] of guards.entries()) {
    const missing = guard.needs.find((it) => !guards.slice(0, at).includes(it));
    if (missing) throw new OrionError(wrongOrder(guard, missing));
  }
  // Only a warning, because an outer `@koa/router` or middleware may still add the param.
  const warn = (schema: string, declared: Declaration | undefined): void => {
    const path = declared?.params?.path;
    for (const key of path ? pathKeys().missingPathKeys(path, params) : []) {
      const { message } = unknownName('param', key, params);
      warnings.push(
        warning(`${describeRoute(route)} lacks a param that ${schema} requires. ${message}`),
      );
    }
  };
  for (const guard of guards) warn(`the guard '${guard.name}'`, guard);
  warn('its path schema', descriptionOf(route.target.subject));
}

/** Throws if a route is not public, is not signed and has no guard with `security`. */
export function requireGuards(routes: readonly Route[]): void {
  const open = routes.filter(isOpen).map((route) => `\n  ${describeRoute(route)}`);
  if (open.length === 0) return;
  const count = open.length === 1 ? 'this route has' : `these ${open.length} routes have`;
  throw new OrionError(
    `requireGuards is on, and ${count} no guard with security:${open.join('')}\n` +
      'Add such a guard, or write { public: true } where a route is meant to be open.',
  );
}

function isOpen(route: Route): boolean {
  if (route.isPublic || route.signed) return false;
  return !guardsOf(route).some(({ security, optional }) => security && !optional);
}
