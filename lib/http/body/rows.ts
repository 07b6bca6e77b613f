import { BadRequest, type HttpError } from '../http-error.js';
import { FIELD_DEPTH } from './limits.js';
import type { Fields } from './nest.js';

// Rails forms send an array of objects without indexes: `items[][name]=a&items[][name]=b`.

/** The `[]` of a row, which is followed by a key that is not an index. */
const ROW = /\[\](?=\[(?!\d*\]))/g;

/** Gives each row its index. As in Rack, a name that the last row already has starts a new row. */
export class Rows {
  #lastRows: Map<string, { index: number; keys: Set<string> }> | undefined;

  number(name: string): string {
    if (!name.includes('[][')) return name;
    let [numbered, from] = ['', 0];
    for (const at of rowsIn(name)) {
      numbered += name.slice(from, at);
      from = at + 2;
      numbered += bracketsFor(this.#indexOf(numbered, name.slice(from)));
    }
    return numbered + name.slice(from);
  }

  #indexOf(array: string, key: string): number {
    this.#lastRows ??= new Map();
    let row = this.#lastRows.get(array) ?? { index: 0, keys: new Set<string>() };
    if (row.keys.has(key)) row = { index: row.index + 1, keys: new Set() };
    // An array inside a row repeats its name.
    if (!key.includes('[]')) row.keys.add(key);
    this.#lastRows.set(array, row);
    return row.index;
  }
}

/**
 * Gives each row its index in a form whose parser has collected the values of each name. Their order
 * is lost, so it refuses rows that do not all have the same fields.
 */
export function numberColumns(flat: Fields): Fields {
  const numbered = Object.create(null) as Fields;
  const checked = new Set<string>();
  for (const [name, values] of Object.entries(flat)) {
    const array = arrayOf(name);
    if (array === undefined || !Array.isArray(values) || values.length < 2) {
      numbered[name] = values;
      continue;
    }
    if (!checked.has(array)) checkColumns(flat, array, values.length);
    checked.add(array);
    const key = name.slice(array.length + 2);
    for (const [at, value] of values.entries()) numbered[array + bracketsFor(at) + key] = value;
  }
  return numbered;
}

export function unclearRows(): HttpError {
  return new BadRequest(
    'The rows of the form cannot be told apart. Give each row an index, as in items[0][name]',
  );
}

function checkColumns(flat: Fields, array: string, rowCount: number): void {
  for (const [name, values] of Object.entries(flat)) {
    if (!name.startsWith(`${array}[][`)) continue;
    const isFull = arrayOf(name) === array && Array.isArray(values) && values.length === rowCount;
    if (!isFull) throw unclearRows();
  }
}

/**
 * Returns `items` for `items[][name]`, which has one value per row, and `undefined` for
 * `items[][tags][]`.
 */
function arrayOf(name: string): string | undefined {
  const at = rowsIn(name).at(-1);
  return at === undefined || name.includes('[]', at + 2) ? undefined : name.slice(0, at);
}

/**
 * The position of each row's `[]`. It stops at the depth limit, as a deeper name is rejected later.
 */
function rowsIn(name: string): number[] {
  const places: number[] = [];
  for (const { index } of name.matchAll(ROW)) {
    if (index > 0 && places.push(index) === FIELD_DEPTH) break;
  }
  return places;
}

/** The first row keeps its `[]`, so that a form with one row reads as `qs` reads it. */
function bracketsFor(index: number): string {
  return index === 0 ? '[]' : `[${index}]`;
}
