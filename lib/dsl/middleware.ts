import { inspect } from 'node:util';
import { hasMethod } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import type { KoaMiddleware, NamedMiddleware } from '../route/route.js';

export function isCallable(value: unknown): boolean {
  return typeof value === 'function' || hasMethod(value, 'call');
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
  if (Object.getOwnPropertyDescriptor(given, 'prototype')?.writable === false) {
    throw new OrionError(
      `${given.name} is a class. Pass an instance, or { controller: ${given.name}, action: '…' }.`,
    );
  }
  if (given.length > 2) {
    throw new OrionError(
      `${role} takes (ctx, next). If this one is for Express, wrap it in fromExpress().`,
    );
  }
  return { name: given.name || '(anonymous)', run: given as KoaMiddleware };
}

export function middlewareOf(given: readonly unknown[]): NamedMiddleware[] {
  return given.length === 0 ? [] : given.flat().map((item) => toMiddleware(item, 'Middleware'));
}
