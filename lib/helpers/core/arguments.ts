import { hasMethod, isPlainObject } from '../../base/objects.js';
import type { Params } from '../../route/fill.js';
import { encodeText, queryPairs } from './query.js';
import { BadArgument, paramText, textOf } from './values.js';

/** The params that a route's helper takes. */
export interface Signature {
  readonly required: readonly string[];
  /** The required params, then the optional params. Optional params in `keep` come last. */
  readonly positional: readonly string[];
  /** The positional params, and the params that the host captures. */
  readonly named: readonly string[];
  /** For a call with too few values: the same as `positional`, without the params that are kept. */
  readonly unkept: readonly string[];
}

export interface HelperCall {
  readonly params: Partial<Params>;
  /** The params that were given as `null`. */
  readonly dropped: string[];
  format: string | undefined;
  /** The query string and fragment. */
  tail: string;
  /** Set if the values would also fit without the kept params. It follows the helper's name. */
  ambiguity: string | undefined;
}

// A param may be named `constructor`. An object with no prototype at all would be slower.
const NO_KEYS = Object.create(null) as object;

export function signatureFrom(
  required: readonly string[],
  optional: readonly string[],
  hostParams: readonly string[],
  keep: readonly string[],
): Signature {
  const isUnkept = (name: string): boolean => !keep.includes(name);
  const positional = [...new Set([...required, ...optional.filter(isUnkept), ...optional])];
  return {
    required,
    positional,
    named: [...positional, ...hostParams],
    unkept: positional.filter(isUnkept),
  };
}

export function readArguments(
  args: readonly unknown[],
  signature: Signature,
  hasFormat: boolean,
): HelperCall {
  const last = args.at(-1);
  const options = isPlainObject(last) && !hasMethod(last, 'toParam') ? last : undefined;
  const params = Object.create(NO_KEYS) as Partial<Params>;
  const call: HelperCall = {
    params,
    dropped: [],
    format: undefined,
    tail: '',
    ambiguity: undefined,
  };
  const count = args.length - (options ? 1 : 0);
  const { named, required, unkept } = signature;
  const positional = count < required.length ? unkept : signature.positional;
  for (let at = 0; at < count; at++) {
    const name = positional[at];
    const value = args[at];
    if (value === null && name !== undefined) call.dropped.push(name);
    if (value === undefined || value === null) continue;
    if (name === undefined) {
      throw new BadArgument(`got too many values. It takes ${positional.join(', ') || 'none'}.`);
    }
    params[name] = paramText(name, value);
  }
  if (count > 0 && count <= unkept.length && unkept.length < positional.length) {
    call.ambiguity = ambiguityOf(signature, count, options);
  }
  if (options === undefined) return call;

  const pairs: string[] = [];
  let fragment = '';
  for (const [key, value] of Object.entries(options)) {
    if (value === null) call.dropped.push(key);
    if (value === undefined || value === null) continue;
    if (named.includes(key)) {
      if (key in params) throw new BadArgument(`got ${key} twice.`);
      params[key] = paramText(key, value);
    } else if (key === 'format' && hasFormat) call.format = textOf(key, value);
    else if (key === 'anchor') fragment = encodeText(textOf(key, value));
    else if (key === 'query' && isPlainObject(value)) {
      pairs.push(...Object.entries(value).flatMap((entry) => queryPairs(...entry)));
    } else pairs.push(...queryPairs(key, value));
  }
  call.tail = (pairs.length > 0 ? `?${pairs.join('&')}` : '') + (fragment && `#${fragment}`);
  return call;
}

/** With `shop` kept in `:shop/posts/:id{/:slug}`, two values may be shop and id, or id and slug. */
function ambiguityOf(
  { required, positional, unkept }: Signature,
  count: number,
  options: Record<string, unknown> | undefined,
): string | undefined {
  if (required.every((name) => unkept.includes(name))) return undefined;
  const other = unkept.slice(0, count);
  if (options && other.some((name) => Object.hasOwn(options, name))) return undefined;
  const taken = positional.slice(0, count).join(', ');
  return (
    `took its values for ${taken}, but they could also be ${other.join(', ')}. ` +
    `Pass them by name: { ${taken} } or { ${other.join(', ')} }.`
  );
}
