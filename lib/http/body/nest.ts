import { BadRequest, type HttpError } from '../http-error.js';
import { FIELD_COUNT, FIELD_DEPTH, tooManyFields } from './limits.js';

// Brackets nest as they do in `qs`. Orion does not use `qs` here, because it allocates a sparse
// array for `a[999]`, and reads the `7` of `qty[7]` as an array index even in a record.

export type Fields = Record<string, unknown>;

/** Whether the field at this path is a record, where `[7]` is a key and not an array index. */
export type IsRecord = (path: readonly string[]) => boolean;

const ARRAY_INDEX = /^(?:0|[1-9]\d*)$/;

/** An array or object that is being built. An array's keys are its indexes. */
class Branch extends Map<string, unknown> {
  isArray = true;
  #end = 0;

  put(key: string, value: unknown): this {
    if (this.isArray) this.#end = Math.max(this.#end, Number(key) + 1);
    return this.set(key, value);
  }

  push(value: unknown): this {
    return this.put(String(this.#end), value);
  }
}

/** Turns `{ 'a[b][0]': '1' }` into `{ a: { b: ['1'] } }`. */
export function nest(flat: Fields, what: string, isRecord: IsRecord | undefined): Fields {
  const root = objectBranch();
  for (const [name, value] of Object.entries(flat)) {
    const path = pathOf(name, what);
    const wrap = (inner: unknown, key: string, at: number): Branch => {
      if (key === '') {
        return inner instanceof Branch && inner.isArray ? inner : arrayBranch([inner]);
      }
      if (at === 0 || !ARRAY_INDEX.test(key) || isRecord?.(path.slice(0, at))) {
        return objectBranch().put(key, inner);
      }
      if (Number(key) >= FIELD_COUNT) throw tooManyFields(what);
      return new Branch().put(key, inner);
    };
    merge(root, path.reduceRight(wrap, Array.isArray(value) ? arrayBranch(value) : value));
  }
  return { ...(finish(root, what, 0) as Fields) };
}

/** Splits `a[b][]` into `['a', 'b', '']`. Nested or unclosed brackets are part of a key. */
function pathOf(name: string, what: string): string[] {
  let open = name.indexOf('[');
  if (open === -1) return [name];
  const path = open === 0 ? [] : [name.slice(0, open)];
  for (let depth = 1; open !== -1; depth++) {
    if (depth > FIELD_DEPTH) throw tooDeep(what);
    const close = closingBracket(name, open);
    if (close === -1) return [...path, name.slice(open)];
    path.push(name.slice(open + 1, close));
    open = name.indexOf('[', close);
  }
  return path;
}

function closingBracket(name: string, open: number): number {
  for (let at = open, level = 0; at < name.length; at++) {
    if (name[at] === '[') level++;
    else if (name[at] === ']' && --level === 0) return at;
  }
  return -1;
}

/** Two values for the same key become an array, so that neither is lost. */
function merge(earlier: unknown, later: unknown): Branch {
  if (!(earlier instanceof Branch)) {
    if (!(later instanceof Branch && later.isArray)) return arrayBranch([earlier, later]);
    const list = arrayBranch([earlier]);
    for (const [index, item] of later) list.put(String(Number(index) + 1), item);
    return list;
  }
  if (!(later instanceof Branch)) {
    return earlier.isArray ? earlier.push(later) : arrayBranch([earlier, later]);
  }
  earlier.isArray &&= later.isArray;
  for (const [key, value] of later) {
    const existing = earlier.get(key);
    const areBranches = existing instanceof Branch && value instanceof Branch;
    if (existing === undefined) earlier.put(key, value);
    else if (earlier.isArray && !areBranches) earlier.push(value);
    else earlier.put(key, merge(existing, value));
  }
  return earlier;
}

function finish(value: unknown, what: string, depth: number): unknown {
  if (!(value instanceof Branch)) return value;
  // A merge can wrap each level in an array, so valid input is at most twice as deep as the limit.
  if (depth > 2 * (FIELD_DEPTH + 1)) throw tooDeep(what);
  if (value.isArray) {
    const indexes = [...value.keys()].sort((a, b) => Number(a) - Number(b));
    return indexes.map((index) => finish(value.get(index), what, depth + 1));
  }
  // Without a prototype, a field named `constructor` or `valueOf` shadows nothing.
  const fields = Object.create(null) as Fields;
  for (const [key, inner] of value) {
    if (key !== '__proto__') fields[key] = finish(inner, what, depth + 1);
  }
  return fields;
}

function objectBranch(): Branch {
  return Object.assign(new Branch(), { isArray: false });
}

function arrayBranch(items: readonly unknown[]): Branch {
  return items.reduce((list: Branch, item) => list.push(item), new Branch());
}

function tooDeep(what: string): HttpError {
  return new BadRequest(`The ${what} nests deeper than ${FIELD_DEPTH} levels`);
}
