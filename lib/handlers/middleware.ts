import { inspect } from 'node:util';
import { hasMethod, isClass } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import type { KoaMiddleware, NamedMiddleware } from '../route/route.js';
import { Controller } from './controller.js';

/** Converts a function, or an object with a `call` method, to named middleware. */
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
