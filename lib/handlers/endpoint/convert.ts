import { isPlainObject } from '../../base/objects.js';
import type { Fields } from '../../http/body/nest.js';
import { fromText, isBlank } from './from-text.js';
import { EXTRA, type JsonSchema } from './json-schema.js';
import { allows, fieldOf, itemOf, listsIn, membersFor } from './shape-children.js';
import type { Shape } from './shape.js';

/** Whether the last of a repeated field counts, where this shape wants one value. */
export type TakesLast = (shape: Shape) => boolean;

/** How many lists deep a lone value may be put. A list of itself would have no end. */
const MOST_WRAPS = 4;

/** A copy of the fields, with their text as what the shape asks for. What does not fit stays. */
export function convertFields(fields: Fields, shape: Shape, takesLast: TakesLast): Fields {
  if (allows(shape, 'unknown')) return { ...fields };
  return convertObject(fields, shape, takesLast, {});
}

export function wantsBoolean(shape: Shape): boolean {
  return shape.some(
    (it) =>
      it.kind === 'boolean' ||
      (it.kind === 'enum' && (it.values.has(true) || it.values.has(false))),
  );
}

/** `undefined` stands for a value that is absent. */
function convert(value: unknown, shape: Shape, takesLast: TakesLast, wraps = 0): unknown {
  if (typeof value === 'string') {
    const read = fromText(value, shape);
    if (read !== undefined) return read;
    if (!allows(shape, 'list')) return isBlank(value) ? undefined : value;
  } else if (value === undefined || value === null || allows(shape, 'unknown')) {
    return value;
  } else if (Array.isArray(value)) {
    if (allows(shape, 'list')) return convertList(value, shape, takesLast);
    const isRepeated = value.length > 0 && !allows(shape, 'object') && takesLast(shape);
    return isRepeated ? convert(value.at(-1), shape, takesLast) : value;
  } else if (isPlainObject(value)) {
    if (allows(shape, 'object')) return convertObject(value, shape, takesLast, emptyLike(value));
    // Other parsers make an object of a long list.
    if (allows(shape, 'list') && isNumbered(value)) return convertList(value, shape, takesLast);
  } else if (!(value instanceof Blob) || allows(shape, 'file')) {
    return value;
  }
  if (!allows(shape, 'list') || wraps === MOST_WRAPS) return value;
  const item = convert(value, itemOf(listsIn(shape), 0), takesLast, wraps + 1);
  return item === undefined ? undefined : [item];
}

function convertList(items: object, shape: Shape, takesLast: TakesLast): unknown[] {
  const lists = listsIn(shape);
  const tupleLength = Math.max(...lists.map(({ first }) => first.length));
  const rest = itemOf(lists, tupleLength);
  return Object.values(items)
    .map((item, at) => convert(item, at < tupleLength ? itemOf(lists, at) : rest, takesLast))
    .filter((item, at) => item !== undefined || at < tupleLength);
}

function convertObject(fields: Fields, shape: Shape, takesLast: TakesLast, into: Fields): Fields {
  const members = membersFor(shape, fields, (value, tag) => convert(value, tag, takesLast));
  for (const key of Object.keys(fields)) {
    if (key === '__proto__') continue;
    const field = fieldOf(members, key);
    const value = field ? convert(fields[key], field, takesLast) : fields[key];
    // A schema may need a key and yet take `undefined` for it, as `z.coerce.boolean()` does.
    if (value !== undefined || members.every(({ required }) => required.has(key))) {
      into[key] = value;
    }
  }
  return into;
}

function emptyLike(fields: Fields): Fields {
  return Object.getPrototypeOf(fields) === null ? (Object.create(null) as Fields) : {};
}

function isNumbered(fields: Fields): boolean {
  return Object.keys(fields).every((key) => /^\d+$/.test(key));
}

/**
 * A preprocess gets the text as it was sent, since nothing says what its function takes. Only a
 * field at the top that ends as a list is given to it as one. These are the names of such fields.
 */
export function preprocessedLists(root: JsonSchema | undefined): readonly string[] {
  return Object.entries(root?.properties ?? {})
    .filter(([, it]) => it.type === 'array' && (root?.[EXTRA] ?? it[EXTRA]) === 'preprocess')
    .map(([name]) => name);
}
