import { types } from 'node:util';
import { OrionError } from '../../base/orion-error.js';
import { syncResult } from './sync-result.js';

/**
 * A rule for a param's whole decoded value: a RegExp, an exact string, an array of allowed strings,
 * or a synchronous function.
 */
export type ParamRule = RegExp | string | readonly string[] | ((value: string) => boolean);

export interface ParamConstraint {
  readonly name: string;
  readonly rule: ParamRule;
  /** The words that follow "must" in a message, such as `match /\d+/`. */
  readonly demand: string;
  readonly test: (value: string) => boolean;
}

export function paramConstraint(name: string, rule: ParamRule): ParamConstraint {
  if (types.isRegExp(rule)) {
    const pattern = anchor(rule);
    return { name, rule, demand: `match ${String(rule)}`, test: (value) => pattern.test(value) };
  }
  if (typeof rule === 'function') {
    const demand = `pass ${rule.name && rule.name !== name ? rule.name : 'its predicate'}`;
    return { name, rule, demand, test: (value) => syncResult(rule(value), `on ${name}`) };
  }
  const values: unknown = typeof rule === 'string' ? [rule] : rule;
  if (!Array.isArray(values) || values.length === 0) {
    throw new OrionError(
      `The constraint on '${name}' must be a RegExp, a string, a non-empty array or a function.`,
    );
  }
  const allowed = new Set(values.map(String));
  const demand = `be ${[...allowed].join(' or ')}`;
  return { name, rule, demand, test: (value) => allowed.has(value) };
}

/**
 * Makes a pattern match the whole value. It drops `g` and `y`, which keep state, and `m`, which
 * would let a single line match.
 */
export function anchor(pattern: RegExp, extraFlag = ''): RegExp {
  return new RegExp(`^(?:${pattern.source})$`, statelessFlags(pattern, extraFlag));
}

export function statelessFlags(pattern: RegExp, extraFlag: string): string {
  return [...new Set(pattern.flags.replace(/[gmy]/g, '') + extraFlag)].join('');
}
