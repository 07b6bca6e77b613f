import type { Context } from 'koa';
import { hasMethod } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import { isAsyncFunction, syncResult } from './sync-result.js';

/** A test of the request as a whole. */
export interface CustomConstraint {
  /** For the route's line in `orion routes`. */
  readonly description: string;
  /** For `orion explain`, when it fails. */
  readonly reason: string;
  readonly test: (ctx: Context) => boolean;
  /** The constraint's name, if it is an async function and so can never pass. */
  readonly asyncName?: string | undefined;
}

export function customConstraint(given: unknown): CustomConstraint {
  if (hasMethod(given, 'matches')) {
    const owner = given.constructor?.name;
    return named(owner === 'Object' ? '' : owner, (ctx) => given.matches(ctx), given.matches);
  }
  if (typeof given === 'function') return named(given.name, given as (ctx: Context) => unknown);
  throw new OrionError(
    'A constraint must be a function that takes ctx, or an object with matches(ctx).',
  );
}

function named(
  given: string | undefined,
  ask: (ctx: Context) => unknown,
  original: unknown = ask,
): CustomConstraint {
  const name = given || '(anonymous)';
  return {
    description: `if ${name}`,
    reason: `the constraint ${name} said no`,
    test: (ctx) => syncResult(ask(ctx), name),
    asyncName: isAsyncFunction(original) ? name : undefined,
  };
}
