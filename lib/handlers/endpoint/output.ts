import { isPlainObject } from '../../base/objects.js';
import { BoundView } from '../views/view.js';
import { allows, fieldOf, itemOf, listsIn, membersFor } from './inside.js';
import type { Shape } from './shape.js';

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
  if (typeof value !== 'object' || value === null || allows(shape, 'any')) return value;
  if (Array.isArray(value)) {
    const lists = listsIn(shape);
    return lists.length === 0 ? value : value.map((it, at) => onlyNamed(it, itemOf(lists, at)));
  }
  const object = value as Record<string, unknown>;
  const members = membersFor(shape, object, (tag) => tag);
  if (members.length === 0 || (value instanceof Date && allows(shape, 'date'))) return value;
  // A model's fields may be getters on its class.
  const named = members.flatMap(({ fields }) => [...fields.keys()].filter((key) => key in object));
  return Object.fromEntries(
    [...new Set([...Object.keys(object), ...named])].flatMap((key) => {
      const field = fieldOf(members, key);
      return field ? [[key, onlyNamed(object[key], field)]] : [];
    }),
  );
}
