import { unusableValue } from './arguments.mjs';
import { exec, read, stemOf } from './read.mjs';
import type { Check, Params, Reader, Token, Writer } from './types.mjs';

type Encoder = (value: string) => string;

/** From the plainest. An escape keeps a value from being read as a separator, extension or literal. */
const ENCODERS: readonly Encoder[] = [
  (value) => encodeURIComponent(value),
  (value) => encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll),
  ([first = '', ...rest]) => escapeAll(first) + encodeURIComponent(rest.join('')),
  escapeAll,
];

/** Writes a route's path so that it routes back to the same params. */
export function write(writer: Writer, params: Params, format: string | undefined): string {
  const { tokens = [], reader, rivals = [], twins = [] } = writer;
  const names = namesIn(tokens);
  let likely: string | undefined;
  let faithful: string | undefined;
  for (const encode of ENCODERS) {
    const path = (fill(tokens, params, encode) || '/') + (format === undefined ? '' : `.${format}`);
    if (reader && !readsBack(reader, path, names, params)) continue;
    faithful ??= path;
    if (format === undefined && twins.some((it) => stemOf(path, it) !== undefined)) continue;
    const takers = rivals.filter((rival) => {
      const found = read(rival, path);
      return found && !failedCheck(rival.checks, found);
    });
    if (takers.length === 0) return path;
    if (takers.every(({ unsure }) => unsure)) likely ??= path;
  }
  const best = likely ?? faithful;
  if (best !== undefined) return best;
  const given = names.filter((name) => params[name] !== undefined);
  throw unusableValue(given.join(' and '), given.map((name) => params[name]).join(' and '));
}

export function failedCheck<T extends Check>(
  checks: readonly T[] | undefined,
  params: Params,
): T | undefined {
  return checks?.find(({ name, test }) => params[name] !== undefined && !exec(test, params[name]));
}

function readsBack(reader: Reader, path: string, names: string[], params: Params): boolean {
  if (/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path)) return false;
  const found = read(reader, path);
  return found !== undefined && names.every((name) => found[name] === params[name]);
}

function fill(tokens: readonly Token[], params: Params, encode: Encoder): string {
  const parts = tokens.map((token) => {
    if (typeof token === 'string') return token;
    if (Array.isArray(token)) return isFilled(token, params) ? fill(token, params, encode) : '';
    if ('param' in token) return encode(params[token.param] ?? '');
    return (params[token.glob] ?? '').split('/').map(encode).join('/').replace(/^\//, '%2F');
  });
  return parts.join('');
}

/** A group is kept only if it has params and all are given. */
function isFilled(group: readonly Token[], params: Params): boolean {
  const own = namesIn(group.filter((token) => !Array.isArray(token)));
  return own.length > 0
    ? own.every((name) => params[name] !== undefined)
    : group.some((token) => Array.isArray(token) && isFilled(token, params));
}

function namesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap((token) => {
    if (typeof token === 'string') return [];
    if (Array.isArray(token)) return namesIn(token);
    return 'param' in token ? token.param : token.glob;
  });
}

function escapeAll(text: string): string {
  const escape = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return Array.from(new TextEncoder().encode(text), escape).join('');
}
