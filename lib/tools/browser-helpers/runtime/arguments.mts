import type { Params, Route } from './types.mjs';

/** A helper was called wrongly. The message lacks only the helper's name. */
export class BadArgument extends TypeError {}

export interface Call {
  readonly params: Params;
  /** The params that were given as `null`. */
  readonly dropped: string[];
  format?: string;
  /** The query string and fragment. */
  tail: string;
}

export function readArguments(route: Route, args: readonly unknown[]): Call {
  const { required = [], optional = [], hostParams = [], keep = [] } = route;
  const last = args.at(-1);
  const options = isPlainObject(last) && !hasToParam(last) ? last : undefined;
  const values = options ? args.slice(0, -1) : args;
  const all = [...required, ...optional];
  const names = values.length < required.length ? all.filter((it) => !keep.includes(it)) : all;
  const call: Call = { params: Object.create(null) as Params, dropped: [], tail: '' };
  for (const [at, value] of values.entries()) {
    const name = names[at];
    if (value === null && name !== undefined) call.dropped.push(name);
    if (value === undefined || value === null) continue;
    if (name === undefined) {
      throw new BadArgument(`got too many values. It takes ${names.join(', ') || 'none'}.`);
    }
    call.params[name] = paramText(name, value);
  }

  const pairs: string[] = [];
  let fragment = '';
  for (const [key, value] of Object.entries(options ?? {})) {
    if (value === null) call.dropped.push(key);
    if (value === undefined || value === null) continue;
    if (all.includes(key) || hostParams.includes(key)) {
      if (key in call.params) throw new BadArgument(`got ${key} twice.`);
      call.params[key] = paramText(key, value);
    } else if (key === 'format' && route.formats) call.format = textOf(key, value);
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

export function isRoutable(text: string): boolean {
  return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
}

export function textOf(name: string, given: unknown): string {
  const value = hasToParam(given) ? given.toParam() : given;
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  const got = Object(value) === value ? 'an object' : String(value);
  throw new BadArgument(
    `needs a string, a number or an object with toParam() for ${name}. Got ${got}.`,
  );
}

export function unusableValue(name: string, text: string): BadArgument {
  return new BadArgument(
    `cannot use ${JSON.stringify(text)} for ${name}: no URL would route back to it.`,
  );
}

function queryPairs(key: string, value: unknown): string[] {
  if (value === null || value === undefined) return [];
  if (hasToParam(value)) return queryPairs(key, value.toParam());
  if (Array.isArray(value)) {
    return value.flatMap((item, at) => {
      const isNested = Array.isArray(item) || (isPlainObject(item) && !hasToParam(item));
      return queryPairs(isNested ? `${key}[${at}]` : key, item);
    });
  }
  if (isPlainObject(value)) {
    return Object.entries(value).flatMap(([name, item]) => queryPairs(`${key}[${name}]`, item));
  }
  // Not `instanceof`: the date may come from another frame.
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const text = isDate ? (value as Date).toISOString() : String(value);
  return [`${encodeText(key)}=${encodeText(text)}`];
}

function encodeText(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function hasToParam(value: unknown): value is { toParam(): unknown } {
  return (
    typeof value === 'object' && typeof (value as { toParam?: unknown })?.toParam === 'function'
  );
}
