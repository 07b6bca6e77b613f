import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import { storedFiles } from './keep-file.js';
import type { IsRecord } from './nest.js';

// Functions that inspect a body which another parser has already read.

/** Estimates the minimum size in bytes of the JSON text that produced this value. */
export function sizeOfJson(value: unknown): number {
  // A parser with a reviver may have made bigints.
  const text = JSON.stringify(value, (_, it: unknown) =>
    typeof it === 'bigint' ? Number(it) : it,
  );
  return Buffer.byteLength(text);
}

/** Estimates the minimum size in bytes of a form. Files count only if they are in memory. */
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
 * Restores the record keys that a parser treated as array indexes. `keyed` is the same form with
 * its keys intact: either parsed again from its text, or the form itself if its arrays are sparse.
 */
export function restoreKeys(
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
      [key, restoreKeys(items[at], Reflect.get(keyed, key), isRecord, [...path, key])] as const,
  );
  return Array.isArray(value) && !hasLostKeys
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
}

/** Whether two parsed values contain the same strings, regardless of nesting. */
export function haveSameStrings(one: unknown, other: unknown): boolean {
  const [these, those] = [stringsIn(one).sort(), stringsIn(other).sort()];
  return these.length === those.length && these.every((text, at) => text === those[at]);
}

function stringsIn(value: unknown): unknown[] {
  const isNested = Array.isArray(value) || isPlainObject(value);
  return isNested ? Object.values(value).flatMap(stringsIn) : [value];
}
