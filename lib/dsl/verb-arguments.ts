import { isPlainObject, type OneOrMany } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import type { SharedOptions } from './add-route.js';
import { isCallable } from './middleware.js';
import type { TargetOptions } from './targets.js';

interface Options extends SharedOptions, TargetOptions {
  readonly via?: OneOrMany<string>;
  readonly on?: unknown;
}

export interface Arguments {
  readonly middleware: readonly unknown[];
  readonly options: Options;
}

/**
 * Splits the arguments after a route's path into middleware and options. The options include the
 * handler.
 */
export function readArguments(args: readonly unknown[]): Arguments {
  const stack = args.some(Array.isArray) ? args.flat() : args.slice();
  if (stack.length > 1 && stack.at(-1) === undefined) stack.pop();
  const options: Options = {};
  // Twice, for `{ controller, action }` followed by options.
  for (let taken = 0; taken < 2 && isOptions(stack.at(-1)); taken++) {
    Object.assign(options, stack.pop());
  }
  const hasTarget = options.to ?? options.action ?? options.controller;
  if (stack.length > 0 && (hasTarget === undefined || typeof stack.at(-1) === 'string')) {
    const to = stack.pop();
    if (to === undefined) {
      throw new OrionError('The target is undefined. Is its import spelled right?');
    }
    if (options.to !== undefined) throw new OrionError("The route has two targets. Drop 'to'.");
    Object.assign(options, { to });
  }
  return { middleware: stack, options };
}

function isOptions(value: unknown): boolean {
  return isPlainObject(value) && !isCallable(value);
}
