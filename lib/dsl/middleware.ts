import { inspect } from 'node:util';
import { hasMethod, isClass } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import { Controller } from '../handlers/controller.js';
import type { KoaMiddleware, NamedMiddleware } from '../route/route.js';
import { actionsOf } from './actions.js';

export function isCallable(value: unknown): boolean {
  return typeof value === 'function' || hasMethod(value, 'call');
}

/** The one instance that a router has of each class that is given in place of one. */
export class Instances {
  readonly #made = new Map<unknown, object>();

  /** Anything but a class whose instances have `method` is given back as it is. */
  of(given: unknown, method: string): unknown {
    if (!isClass(given) || given.prototype instanceof Controller) return given;
    if (!actionsOf(given).has(method)) return given;
    const instance = this.#made.get(given) ?? new given();
    this.#made.set(given, instance);
    return instance;
  }
}

/** A function, or an object with `call`, as a function with a name. */
export function toMiddleware(given: unknown, role: string): NamedMiddleware {
  if (hasMethod(given, 'call')) {
    const tag: unknown = Reflect.get(given, Symbol.toStringTag);
    const owner = typeof tag === 'string' ? tag : (given.constructor?.name ?? 'Object');
    return { name: owner === 'Object' ? '(object)' : owner, run: (...args) => given.call(...args) };
  }
  if (typeof given !== 'function') {
    const got = inspect(given, { depth: 0 });
    throw new OrionError(
      `${role} must be a function or an object with call(ctx, next). Got ${got}.`,
    );
  }
  if (isClass(given)) {
    const other =
      given.prototype instanceof Controller ? 'Pass' : 'Give it call(ctx, next), or pass';
    throw new OrionError(
      `${given.name} is a class. ${other} { controller: ${given.name}, action: '…' }.`,
    );
  }
  if (given.length > 2) {
    throw new OrionError(
      `${role} takes (ctx, next). If this one is for Express, wrap it in fromExpress(). ` +
        `If it is a param() callback, write (ctx, next) => ${given.name || 'load'}(ctx.params.id, ctx, next).`,
    );
  }
  return { name: given.name || '(anonymous)', run: given as KoaMiddleware };
}

export function middlewareOf(given: readonly unknown[], instances: Instances): NamedMiddleware[] {
  if (given.length === 0) return [];
  return given.flat().map((item) => toMiddleware(instances.of(item, 'call'), 'Middleware'));
}
