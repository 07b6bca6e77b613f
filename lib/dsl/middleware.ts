import { inspect } from 'node:util';
import { Mistake } from '../base/orion-error.js';
import type { NamedStep, Step } from '../route/route.js';
import { hasMethod } from '../base/objects.js';

export function isCallable(value: unknown): boolean {
  return typeof value === 'function' || hasMethod(value, 'call');
}

/** A function, or an object with `call`, as a function with a name. */
export function stepOf(given: unknown, role: string): NamedStep {
  if (hasMethod(given, 'call')) {
    const tag: unknown = Reflect.get(given, Symbol.toStringTag);
    const owner = typeof tag === 'string' ? tag : (given.constructor?.name ?? 'Object');
    return { name: owner === 'Object' ? '(object)' : owner, run: (...args) => given.call(...args) };
  }
  if (typeof given !== 'function') {
    const got = inspect(given, { depth: 0 });
    throw new Mistake(`${role} must be a function or an object with call(ctx, next). Got ${got}.`);
  }
  if (Object.getOwnPropertyDescriptor(given, 'prototype')?.writable === false) {
    throw new Mistake(
      `${given.name} is a class. Pass an instance, or { controller: ${given.name}, action: '…' }.`,
    );
  }
  if (given.length > 2) {
    throw new Mistake(
      `${role} takes (ctx, next). If this one is for Express, wrap it in fromExpress().`,
    );
  }
  return { name: given.name || '(anonymous)', run: given as Step };
}

export function middlewareOf(given: readonly unknown[]): NamedStep[] {
  return given.length === 0 ? [] : given.flat().map((item) => stepOf(item, 'Middleware'));
}
