import { isPlainObject } from '../../base/objects.js';
import { BoundView } from '../views/view.js';

/** Replaces each view in a value with its JSON. Parts that contain no view are not copied. */
export function withoutViews(value: unknown, seen = new Map<object, unknown>()): unknown {
  if (value instanceof BoundView) return withoutViews(value.toJSON(), seen);
  if (!(Array.isArray(value) || isPlainObject(value))) return value;
  if (seen.has(value)) return seen.get(value);
  seen.set(value, value);
  let copy: object | undefined;
  for (const key of Object.keys(value)) {
    const inner = (value as Record<string, unknown>)[key];
    const rendered = typeof inner === 'object' ? withoutViews(inner, seen) : inner;
    if (Object.is(rendered, inner)) continue;
    copy ??= Array.isArray(value) ? [...(value as unknown[])] : { ...value };
    Reflect.set(copy, key, rendered);
  }
  if (copy) seen.set(value, copy);
  return copy ?? value;
}

/** The path to a bigint, which JSON refuses, or to a Set or Map, which it would send as `{}`. */
export function pathToNonJson(value: unknown): string[] | undefined {
  if (typeof value === 'bigint') return 'toJSON' in BigInt.prototype ? undefined : [];
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return undefined;
  if (value instanceof Set || value instanceof Map) return [];
  for (const key of Object.keys(value)) {
    const path = pathToNonJson((value as Record<string, unknown>)[key]);
    if (path) return [key, ...path];
  }
  return undefined;
}
