import type { IsRecord } from '../../http/body/nest.js';
import type { Choice, ListChoice, ObjectChoice, Shape } from './shape.js';

// Functions that find the shapes nested inside a shape.

export function allows(shape: Shape, kind: Choice['kind']): boolean {
  for (const choice of shape) if (choice.kind === kind) return true;
  return false;
}

export function wantsBoolean(shape: Shape): boolean {
  return shape.some(
    (it) =>
      it.kind === 'boolean' ||
      (it.kind === 'enum' && (it.values.has(true) || it.values.has(false))),
  );
}

export function objectsIn(shape: Shape): readonly ObjectChoice[] {
  return shape.filter((choice) => choice.kind === 'object');
}

export function listsIn(shape: Shape): readonly ListChoice[] {
  return shape.filter((choice) => choice.kind === 'list');
}

/**
 * The shape that these objects allow under a key, or `undefined` if none of them describes the key.
 */
export function fieldOf(objects: readonly ObjectChoice[], key: string): Shape | undefined {
  let shape: Shape | undefined;
  for (const { fields, patterns, others } of objects) {
    const own = fields.get(key) ?? patterns.find(([it]) => it.test(key))?.[1] ?? others;
    if (own) shape = shape ? unionOf([shape, own]) : own;
  }
  return shape;
}

export function itemOf(lists: readonly ListChoice[], at: number): Shape {
  return unionOf(lists.map(({ first, rest }) => first[at] ?? rest));
}

function unionOf(shapes: readonly Shape[]): Shape {
  return shapes.length === 1 ? (shapes[0] as Shape) : [...new Set(shapes.flat())];
}

/**
 * The members of a union that an object may be meant for. Members are filtered by their tags first,
 * and then by their required keys. `read` converts a tag's value to what the schema would receive.
 */
export function membersFor(
  shape: Shape,
  object: Record<string, unknown>,
  read: (value: unknown, tag: Shape) => unknown,
): readonly ObjectChoice[] {
  if (shape.length === 1 && shape[0]?.kind === 'object') return shape as readonly ObjectChoice[];
  const members = objectsIn(shape);
  if (members.length < 2) return members;
  const fits = ([key, tag]: [string, Shape]): boolean => {
    if (object[key] === undefined || !tag.every((it) => it.kind === 'enum')) return true;
    const value = read(object[key], tag);
    return value === undefined || tag.some(({ values }) => values.has(value));
  };
  const tagged = narrow(members, ({ fields }) => [...fields].every(fits));
  return narrow(tagged, ({ required }) => [...required].every((key) => key in object));
}

/** The items that pass the test, or all the items if none passes. */
export function narrow<T>(all: readonly T[], test: (one: T) => boolean): readonly T[] {
  const some = all.filter(test);
  return some.length > 0 ? some : all;
}

/**
 * Returns a function that tells a parser where numbers are record keys and not array indexes.
 * Returns `undefined` if the shape has no such record.
 */
export function recordsIn(root: Shape): IsRecord | undefined {
  const inside = new Set(shapesIn(root));
  for (const shape of inside) for (const inner of shapesIn(shape)) inside.add(inner);
  if (![...inside].some(isRecord)) return undefined;
  return (path) => isRecord(path.reduce(step, root));
}

function shapesIn(shape: Shape): Shape[] {
  return [
    ...listsIn(shape).flatMap(({ first, rest }) => [...first, rest]),
    ...objectsIn(shape).flatMap(({ fields, patterns, others = [] }) => [
      ...fields.values(),
      ...patterns.map(([, it]) => it),
      others,
    ]),
  ];
}

function step(shape: Shape, key: string): Shape {
  const lists = listsIn(shape);
  if (lists.length > 0 && /^\d*$/.test(key)) return itemOf(lists, Number(key));
  return fieldOf(objectsIn(shape), key) ?? [];
}

function isRecord(shape: Shape): boolean {
  const takesNumbers = ({ fields, patterns, others }: ObjectChoice): boolean =>
    others !== undefined ||
    patterns.length > 0 ||
    [...fields.keys()].some((it) => /^\d+$/.test(it));
  return !allows(shape, 'list') && !allows(shape, 'unknown') && objectsIn(shape).some(takesNumbers);
}
