import { parse } from 'qs';
import { isPlainObject } from '../../base/objects.js';
import { BadRequest } from '../http-error.js';
import { FIELD_COUNT, FIELD_DEPTH, tooManyFields } from './limits.js';

export type Fields = Record<string, unknown>;

/** Whether the field at this path is a record, in which `[7]` is a key and not a place in a list. */
export type IsRecord = (path: readonly string[]) => boolean;

const OPTIONS = {
  depth: FIELD_DEPTH,
  strictDepth: true,
  arrayLimit: FIELD_COUNT,
  throwOnLimitExceeded: true,
  // Keeps a field named `constructor` or `valueOf`, where it can shadow nothing.
  plainObjects: true,
};

// `qs` takes every number for a place in a list. A key goes through it behind this noncharacter.
const MARK = '\uffff';
const MARKED = /^\uffff\d+$/;

/** Makes `{ a: { b: ['1'] } }` of `{ 'a[b][0]': '1' }`. */
export function nest(flat: Fields, what: string, isRecord: IsRecord | undefined): Fields {
  try {
    if (isRecord === undefined) return { ...parse(flat as Record<string, string>, OPTIONS) };
    const marked = Object.entries(flat).map(([name, value]) => [mark(name, isRecord), value]);
    const fields = parse(Object.fromEntries(marked) as Record<string, string>, OPTIONS);
    unmark(fields);
    return { ...fields };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (!/depth/i.test(error.message)) throw tooManyFields(what);
    throw new BadRequest(`The ${what} nests deeper than ${FIELD_DEPTH} levels`);
  }
}

function mark(name: string, isRecord: IsRecord): string {
  const [first = '', ...levels] = name.split('[', FIELD_DEPTH + 2);
  if (levels.length > FIELD_DEPTH) return name;
  const path = [first];
  return name.replace(/\[([^[\]]*)\]/g, (whole, key: string) => {
    const isKey = /^\d+$/.test(key) && isRecord(path);
    path.push(key);
    return isKey ? `[${MARK}${key}]` : whole;
  });
}

function unmark(value: unknown): void {
  if (Array.isArray(value)) value.forEach(unmark);
  if (!isPlainObject(value)) return;
  for (const [key, inner] of Object.entries(value)) {
    unmark(inner);
    if (!MARKED.test(key)) continue;
    value[key.slice(MARK.length)] = inner;
    delete value[key];
  }
}
