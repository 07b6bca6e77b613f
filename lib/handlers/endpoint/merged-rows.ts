import { isPlainObject } from '../../base/objects.js';
import { unclearRows } from '../../http/body/rows.js';
import { isBlank } from './from-text.js';
import { allows, fieldOf, objectsIn, wantsBoolean } from './shape-children.js';
import type { Shape } from './shape.js';

/** The values of one field of a row. */
interface Column {
  readonly values: readonly unknown[];
  /** `undefined` if the schema does not name the field. */
  readonly shape: Shape | undefined;
}

/**
 * `qs` reads `items[][name]=a&items[][name]=b` as one row, `{ name: ['a', 'b'] }`. This splits it
 * into separate rows, if the shape shows that each row has a single name.
 */
export function splitRow(row: unknown, shape: Shape): unknown[] {
  if (!isPlainObject(row) || !allows(shape, 'object') || allows(shape, 'unknown')) return [row];
  const columns = columnsOf(row, shape).filter((it) => it.shape !== undefined);
  const repeated = columns.filter((it) => it.values.length > 1 && wantsOne(it));
  if (repeated.every(hasHiddenDefault)) return [row];
  const length = repeated[0]?.values.length ?? 0;
  if (!columns.every((it) => wantsOne(it) && it.values.length === length)) throw unclearRows();
  return Array.from({ length }, (_, at) => pick(row, shape, at));
}

function columnsOf(value: unknown, shape: Shape | undefined): Column[] {
  if (!isGroup(value, shape)) return [{ values: valuesOf(value), shape }];
  return Object.entries(value).flatMap(([key, it]) => columnsOf(it, shapeAt(shape, key)));
}

function pick(value: unknown, shape: Shape | undefined, at: number): unknown {
  if (!isGroup(value, shape)) return valuesOf(value)[at];
  const fields = Object.entries(value).map(([key, it]) => [key, pick(it, shapeAt(shape, key), at)]);
  return Object.fromEntries(fields.filter(([, it]) => it !== undefined));
}

function isGroup(value: unknown, shape: Shape = []): value is Record<string, unknown> {
  return isPlainObject(value) && allows(shape, 'object');
}

function shapeAt(shape: Shape | undefined, key: string): Shape | undefined {
  return fieldOf(objectsIn(shape ?? []), key);
}

/** `qs` turns a long array into an object with numeric keys. */
function valuesOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return isPlainObject(value) && Object.hasOwn(value, 0) ? Object.values(value) : [value];
}

function wantsOne({ shape = [] }: Column): boolean {
  return !allows(shape, 'list') && !allows(shape, 'unknown');
}

/** A checkbox or radio button is often sent after a hidden field of the same name. */
function hasHiddenDefault({ values, shape = [] }: Column): boolean {
  const [first] = values;
  return (
    values.length === 2 && (wantsBoolean(shape) || (typeof first === 'string' && isBlank(first)))
  );
}
