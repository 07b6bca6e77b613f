import { isPlainObject } from '../../base/objects.js';
import type { FormNotes } from '../../http/body/form-notes.js';
import type { Fields } from '../../http/body/nest.js';
import { jsonIn } from './from-json.js';
import { fromText, isBlank, isBlankFormat } from './from-text.js';
import { EXTRA, type JsonSchema } from './json-schema.js';
import { splitRow } from './merged-rows.js';
import { allows, fieldOf, itemOf, listsIn, membersFor } from './shape-children.js';
import type { Shape } from './shape.js';

/** The conversion rules, which depend on the part of the request and on how a form was parsed. */
export interface Rules extends FormNotes {
  /** Whether to use the last value of a repeated field when the shape expects a single value. */
  takesLast(shape: Shape): boolean;
  /** Whether an object or array may be sent as JSON in one field. */
  readonly readsJson?: boolean;
}

/**
 * How many nested arrays a single value may be wrapped in. A recursive array schema would otherwise
 * loop for ever.
 */
const MAX_WRAPS = 4;

/**
 * Copies the fields, and converts their text to the types in the shape. A value that cannot be
 * converted is left for the schema to reject.
 */
export function convertFields(fields: Fields, shape: Shape, rules: Rules): Fields {
  if (allows(shape, 'unknown')) return { ...fields };
  return convertObject(fields, shape, rules, {});
}

/** Returns `undefined` for a value that counts as absent. */
function convert(
  value: unknown,
  shape: Shape,
  rules: Rules,
  isOptional = false,
  wraps = 0,
): unknown {
  if (typeof value === 'string') {
    const read = isOptional && isBlankFormat(value, shape) ? undefined : fromText(value, shape);
    if (read !== undefined) return read;
  } else if (value === undefined || value === null || allows(shape, 'unknown')) {
    return value;
  } else if (Array.isArray(value)) {
    if (allows(shape, 'list')) return convertList(value, shape, rules);
    const isRepeated = value.length > 0 && !allows(shape, 'object') && rules.takesLast(shape);
    return isRepeated ? convert(value.at(-1), shape, rules, isOptional) : value;
  } else if (isPlainObject(value)) {
    if (allows(shape, 'object')) return convertObject(value, shape, rules, emptyLike(value));
    // Other parsers turn a long array into an object with numeric keys.
    if (allows(shape, 'list') && isNumbered(value)) {
      return convertList(Object.values(value), shape, rules);
    }
  } else if (!(value instanceof Blob) || allows(shape, 'file')) {
    return value;
  }
  const parsed = rules.readsJson ? jsonIn(value, shape, rules.json?.get(value)) : undefined;
  if (parsed !== undefined) return parsed;
  if (!allows(shape, 'list')) {
    return typeof value === 'string' && isBlank(value) ? undefined : value;
  }
  if (wraps === MAX_WRAPS) return value;
  const item = convert(value, itemOf(listsIn(shape), 0), rules, isOptional, wraps + 1);
  return item === undefined ? undefined : [item];
}

/**
 * A blank item keeps its index if the schema allows `undefined` or `null` there, so that later
 * items do not shift.
 */
function convertList(sent: readonly unknown[], shape: Shape, rules: Rules): unknown[] {
  const lists = listsIn(shape);
  const tupleLength = Math.max(...lists.map(({ first }) => first.length));
  const rest = itemOf(lists, tupleLength);
  const isOptional = allows(rest, 'undefined') || lists.some((it) => it.hasOptionalItems);
  const isNullable = !isOptional && allowsNull(rest);
  const isMerged = rules.mayHaveMergedRows && sent.length === 1 && tupleLength === 0;
  const items = isMerged ? splitRow(sent[0], rest) : Object.values(sent);
  const converted: unknown[] = [];
  for (const [at, item] of items.entries()) {
    const isInTuple = at < tupleLength;
    const value = isInTuple
      ? convert(item, itemOf(lists, at), rules)
      : convert(item, rest, rules, isOptional || isNullable);
    if (value !== undefined || isInTuple || isOptional) converted.push(value);
    else if (isNullable) converted.push(null);
  }
  return converted;
}

function convertObject(fields: Fields, shape: Shape, rules: Rules, into: Fields): Fields {
  const members = membersFor(shape, fields, (value, tag) => convert(value, tag, rules));
  for (const key of Object.keys(fields)) {
    if (key === '__proto__') continue;
    const field = fieldOf(members, key);
    const isRequired = members.every(({ required }) => required.has(key));
    const value = field ? convert(fields[key], field, rules, !isRequired) : fields[key];
    // A schema may require a key but accept `undefined` for it, as `z.coerce.boolean()` does.
    if (value !== undefined || isRequired) into[key] = value;
  }
  return into;
}

function allowsNull(shape: Shape): boolean {
  return shape.some((it) => it.kind === 'null' || (it.kind === 'enum' && it.values.has(null)));
}

function emptyLike(fields: Fields): Fields {
  return Object.getPrototypeOf(fields) === null ? (Object.create(null) as Fields) : {};
}

function isNumbered(fields: Fields): boolean {
  return Object.keys(fields).every((key) => /^\d+$/.test(key));
}

/**
 * The names of the top-level fields that have a preprocess and end up as arrays. These fields are
 * passed to the preprocess as arrays. Every other preprocess gets the text as it was sent, because
 * its input type is unknown.
 */
export function preprocessedLists(root: JsonSchema | undefined): readonly string[] {
  return Object.entries(root?.properties ?? {})
    .filter(([, it]) => it.type === 'array' && (root?.[EXTRA] ?? it[EXTRA]) === 'preprocess')
    .map(([name]) => name);
}
