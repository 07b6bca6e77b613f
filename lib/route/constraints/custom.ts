import type { Context } from 'koa';
import { Mistake } from '../../base/orion-error.js';
import { hasMethod } from '../../base/objects.js';
import { verdict } from './sync-result.js';

export interface CustomConstraint {
  readonly name: string;
  readonly test: (ctx: Context) => boolean;
}

export function customConstraint(given: unknown): CustomConstraint {
  if (hasMethod(given, 'matches')) {
    const owner = given.constructor?.name;
    return named(owner === 'Object' ? '' : owner, (ctx) => given.matches(ctx));
  }
  if (typeof given === 'function') return named(given.name, given as (ctx: Context) => unknown);
  throw new Mistake('A constraint is a function of ctx, or an object with matches(ctx).');
}

function named(given: string | undefined, ask: (ctx: Context) => unknown): CustomConstraint {
  const name = given || '(anonymous)';
  return { name, test: (ctx) => verdict(ask(ctx), name) };
}
