import { inspect } from 'node:util';
import { hasMethod, isPlainObject } from '../base/objects.js';
import { NONE } from '../matching/ordered.js';
import type { Params } from '../route/fill.js';
import { paramsOf } from '../route/pattern.js';
import { hostParamsOf, type Route } from '../route/route.js';
import { encodeText, queryPairs } from './core/query.js';

/** A helper was called wrongly. The message lacks only the helper's name. */
export class BadArgument extends TypeError {}

/** The params that a route's helper takes. */
export interface Signature {
  readonly required: readonly string[];
  /** The required params, then the optional ones, of which the kept come last. */
  readonly positional: readonly string[];
  /** Those, and what the host captures. */
  readonly named: readonly string[];
  /** For a call with too few values: the same as `positional`, without the params that are kept. */
  readonly unkept: readonly string[];
}

export interface HelperCall {
  readonly params: Partial<Params>;
  /** The params that were given as `null`. */
  dropped: readonly string[];
  format: string | undefined;
  /** The query string and fragment. */
  tail: string;
}

export function signatureOf({ pattern, constraints, keep }: Route): Signature {
  const required = paramsOf(pattern.tokens.filter(({ type }) => type !== 'group'));
  const unkept = (name: string): boolean => !keep.includes(name);
  const positional = [
    ...new Set([...required, ...pattern.params.filter(unkept), ...pattern.params]),
  ];
  return {
    required,
    positional,
    named: [...positional, ...hostParamsOf(constraints)],
    unkept: positional.filter(unkept),
  };
}

export function readArguments(
  args: readonly unknown[],
  signature: Signature,
  hasFormat: boolean,
): HelperCall {
  const last = args.at(-1);
  const options = isPlainObject(last) && !hasMethod(last, 'toParam') ? last : undefined;
  const call: HelperCall = { params: {}, dropped: NONE, format: undefined, tail: '' };
  const count = args.length - (options ? 1 : 0);
  const { named, required, unkept } = signature;
  const positional = count < required.length ? unkept : signature.positional;
  for (let at = 0; at < count; at++) {
    const [name, value] = [positional[at], args[at]];
    if (value === null && name !== undefined) call.dropped = [...call.dropped, name];
    if (value === undefined || value === null) continue;
    if (name === undefined) {
      throw new BadArgument(`got too many values. It takes ${positional.join(', ') || 'none'}.`);
    }
    call.params[name] = paramText(name, value);
  }
  if (options === undefined) return call;

  const pairs: string[] = [];
  let fragment = '';
  for (const [key, value] of Object.entries(options)) {
    if (value === null) call.dropped = [...call.dropped, key];
    if (value === undefined || value === null) continue;
    if (named.includes(key)) {
      if (Object.hasOwn(call.params, key)) throw new BadArgument(`got ${key} twice.`);
      call.params[key] = paramText(key, value);
    } else if (key === 'format' && hasFormat) call.format = textOf(key, value);
    else if (key === 'anchor') fragment = encodeText(textOf(key, value));
    else if (key === 'query' && isPlainObject(value)) {
      pairs.push(...Object.entries(value).flatMap((entry) => queryPairs(...entry)));
    } else pairs.push(...queryPairs(key, value));
  }
  call.tail = (pairs.length > 0 ? `?${pairs.join('&')}` : '') + (fragment && `#${fragment}`);
  return call;
}

function paramText(name: string, value: unknown): string {
  const text = textOf(name, value);
  if (!isRoutable(text)) throw unusableValue(name, text);
  return text;
}

/** Clients resolve dot segments, escaped or not, before they send a URL. */
export function isRoutable(text: string): boolean {
  return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
}

function textOf(name: string, given: unknown): string {
  const value = hasMethod(given, 'toParam') ? given.toParam() : given;
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  const got = inspect(value, { depth: 0 });
  throw new BadArgument(
    `needs a string, a number or an object with toParam() for ${name}. Got ${got}.`,
  );
}

export function unusableValue(name: string, text: string): BadArgument {
  return new BadArgument(
    `cannot use ${JSON.stringify(text)} for ${name}: no URL would route back to it.`,
  );
}
