import { warning } from '../../base/orion-error.js';
import { describeRoute, type Route } from '../route.js';
import { isAsyncFunction } from './sync-result.js';

/** One warning for each async constraint, however many routes are in its scope. */
export function asyncConstraintWarnings(routes: readonly Route[]): Error[] {
  const warnings = new Map<object, Error>();
  const add = (constraint: object, name: string, route: Route): void => {
    if (warnings.has(constraint)) return;
    const message =
      `The constraint ${name} is async, so requests for ${describeRoute(route)} will fail. ` +
      'Do asynchronous checks in middleware.';
    warnings.set(constraint, warning(message));
  };
  for (const route of routes) {
    const { params, custom } = route.constraints;
    for (const it of params) if (isAsyncFunction(it.rule)) add(it, `on ${it.name}`, route);
    for (const it of custom) if (it.asyncName !== undefined) add(it, it.asyncName, route);
  }
  return [...warnings.values()];
}
