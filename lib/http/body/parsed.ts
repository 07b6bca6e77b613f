import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import { storedFiles } from './keep-file.js';
import type { IsRecord } from './nest.js';

// What can still be told of a body that another parser has read.

/** About the fewest bytes that a JSON value can have come in. */
export function sizeOfJson(value: unknown): number {
  // A parser with a reviver may have made bigints.
  const text = JSON.stringify(value, (_, it: unknown) =>
    typeof it === 'bigint' ? Number(it) : it,
  );
  return Buffer.byteLength(text);
}

/** The same for a form. A `File` in it is one that is in memory. */
export function sizeOfFields(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value);
  if (value instanceof Blob) return storedFiles.has(value) ? 0 : value.size;
  if (Array.isArray(value)) return sum(Object.values(value).map((it) => sizeOfFields(it) + 1));
  if (!isPlainObject(value)) return 0;
  return sum(Object.entries(value).map(([key, it]) => key.length + 1 + sizeOfFields(it)));
}

/** The size of the files that upload middleware keeps beside the form. */
export function sizeOfFiles({ req, request }: Context): number {
  const sizes = [request, req].map((it) => {
    const { file, files } = it as { file?: unknown; files?: Record<string, unknown> };
    const all = [file, ...Object.values(files ?? {}).flat()] as ({ size?: unknown } | undefined)[];
    return sum(all.map((upload) => Number(upload?.size) || 0));
  });
  return Math.max(...sizes);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/**
 * Gives records back the keys that a parser took for places in a list. `keyed` is the same form
 * with its keys: read again from its text, or the form itself where the lists have kept their gaps.
 */
export function withKeys(
  value: unknown,
  keyed: unknown,
  isRecord: IsRecord,
  path: readonly string[] = [],
): unknown {
  if (!(Array.isArray(value) || isPlainObject(value))) return value;
  if (typeof keyed !== 'object' || keyed === null) return value;
  const items: unknown[] = Object.values(value);
  const hasLostKeys =
    Array.isArray(value) &&
    (keyed === value || isPlainObject(keyed)) &&
    Object.keys(keyed).length === items.length &&
    isRecord(path);
  const entries = Object.keys(hasLostKeys ? keyed : value).map(
    (key, at) =>
      [key, withKeys(items[at], Reflect.get(keyed, key), isRecord, [...path, key])] as const,
  );
  return Array.isArray(value) && !hasLostKeys
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
}

/** Whether two parsed values hold the same texts, however they are nested. */
export function haveSameTexts(one: unknown, other: unknown): boolean {
  const [these, those] = [textsIn(one).sort(), textsIn(other).sort()];
  return these.length === those.length && these.every((text, at) => text === those[at]);
}

function textsIn(value: unknown): unknown[] {
  const isNested = Array.isArray(value) || isPlainObject(value);
  return isNested ? Object.values(value).flatMap(textsIn) : [value];
}
