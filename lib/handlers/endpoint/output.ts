import { isPlainObject } from '../../base/objects.js';
import { BoundView } from '../views/view.js';
import { allows, fieldOf, itemOf, listsIn, narrow, objectsIn } from './shape-children.js';
import type { Choice, ObjectChoice, Shape } from './shape.js';

/** The value with each view in it as its JSON. What holds no view is not copied. */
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

/** A copy of a valid value with only the keys that its shape names. */
export function onlyNamed(value: unknown, shape: Shape): unknown {
  if (typeof value !== 'object' || value === null || allows(shape, 'unknown')) return value;
  if (Array.isArray(value)) {
    const lists = listsIn(shape);
    return lists.length === 0 ? value : value.map((it, at) => onlyNamed(it, itemOf(lists, at)));
  }
  const object = value as Record<string, unknown>;
  const objects = objectsIn(shape);
  // A key that only another member of a union names must not leave.
  const members = objects.length > 1 ? narrow(objects, (it) => fits(object, it)) : objects;
  if (members.every(takesAnything) || (value instanceof Date && allows(shape, 'date'))) {
    return value;
  }
  // A model's fields may be getters on its class.
  const named = members.flatMap(({ fields }) => [...fields.keys()].filter((key) => key in object));
  return Object.fromEntries(
    [...new Set([...Object.keys(object), ...named])].flatMap((key) => {
      const field = fieldOf(members, key);
      return field ? [[key, onlyNamed(object[key], field)]] : [];
    }),
  );
}

/** A copy of such an object would only lose its `toJSON`, and show what that hides. */
function takesAnything({ fields, patterns, others = [] }: ObjectChoice): boolean {
  return fields.size === 0 && patterns.length === 0 && allows(others, 'unknown');
}

/** Whether a value has the kinds and the required keys of a choice, at every depth. */
function fits(value: unknown, choice: Choice): boolean {
  const fitsOne = (inner: unknown, shape: Shape): boolean => shape.some((it) => fits(inner, it));
  switch (choice.kind) {
    case 'object': {
      if (typeof value !== 'object' || value === null) return false;
      const object = value as Record<string, unknown>;
      const has = (key: string): boolean => key in object;
      if (![...choice.required].every(has)) return false;
      return [...new Set([...choice.fields.keys(), ...Object.keys(object)])].every((key) => {
        const field = fieldOf([choice], key);
        return !field || !has(key) || fitsOne(object[key], field);
      });
    }
    case 'list':
      return Array.isArray(value) && value.every((it, at) => fitsOne(it, itemOf([choice], at)));
    case 'enum':
      return choice.values.has(value);
    case 'integer':
      return Number.isInteger(value);
    case 'null':
      return value === null;
    case 'date':
    case 'coerced date':
      return value instanceof Date;
    case 'file':
      return value instanceof Blob;
    default:
      return choice.kind === 'unknown' || choice.kind === typeof value;
  }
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
