import { hasMethod, isClass } from '../base/objects.js';
import { Controller } from '../handlers/controller.js';
import { toMiddleware } from '../handlers/middleware.js';
import type { NamedMiddleware } from '../route/route.js';
import { actionsOf } from './actions.js';

export function isCallable(value: unknown): boolean {
  return typeof value === 'function' || hasMethod(value, 'call');
}

/** Creates each middleware, handler or constraint class once for a router. */
export class Instances {
  readonly #made = new Map<unknown, object>();

  /**
   * Returns the instance if `given` is a class with `method`. Other values are returned unchanged.
   */
  of(given: unknown, method: string): unknown {
    if (!isClass(given) || given.prototype instanceof Controller) return given;
    if (!actionsOf(given).has(method)) return given;
    const instance = this.#made.get(given) ?? new given();
    this.#made.set(given, instance);
    return instance;
  }
}

export function middlewareOf(given: readonly unknown[], instances: Instances): NamedMiddleware[] {
  if (given.length === 0) return [];
  return given.flat().map((item) => toMiddleware(instances.of(item, 'call'), 'Middleware'));
}
