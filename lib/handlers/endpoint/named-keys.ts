import { isPlainObject } from '../../base/objects.js';

// Drops the keys that a schema does not name, for libraries that do not do so themselves.

/** What a schema allows in one place. */
export type Union = readonly Member[];

/** One kind of value. If it has neither `object` nor `item`, the value is sent whole. */
export interface Member {
  /** Tests the value, but nothing inside it. */
  readonly accepts: (value: unknown) => boolean;
  /** The app's own check. It may assume that everything inside the value is valid. */
  readonly confirms?: (value: unknown) => boolean;
  readonly object?: ObjectKeys;
  readonly item?: (index: number, length: number) => Union;
  /** Whether `accepts` asks for an instance of a class. */
  readonly isClass?: boolean;
}

export interface ObjectKeys {
  readonly names: readonly string[];
  readonly required: readonly string[];
  /** What is allowed under a key, or `undefined` if the schema does not name the key. */
  readonly field: (key: string) => Union | undefined;
  /** Whether every key is allowed, with any value. */
  readonly takesAnything?: boolean;
  /** Whether an optional key may be present with the value `undefined`. */
  readonly allowsUndefined: (key: string) => boolean;
}

export const ANYTHING: Union = [{ accepts: () => true }];

/** No member of a union is known to fit the value at `path`. */
export class UnknownKeys extends Error {
  readonly path: (string | number)[] = [];
}

type Fields = Record<string, unknown>;

/** A copy of a value with only the keys that its schema names. Throws `UnknownKeys`. */
export function onlyNamed(value: unknown, union: Union): unknown {
  return new Picker().pick(value, union);
}

class Picker {
  /** Without this, each level of a recursive union would test all the levels below it again. */
  readonly #results = new Map<Member, Map<unknown, boolean>>();

  pick(value: unknown, union: Union): unknown {
    if (!isObject(value)) return value;
    let members = union.filter((it) => it.accepts(value));
    // A key that only another member of a union names must not be sent.
    if (members.length > 1) members = members.filter((it) => this.#fits(value, it));
    if (members.length === 0) throw new UnknownKeys();

    const items = Array.isArray(value) ? members.flatMap(itemsOf) : [];
    if (items.length > 0) return this.#pickItems(value as unknown as unknown[], items);
    const objects = members.flatMap((it) => it.object ?? []);
    // Do not copy such an object. The copy would lose `toJSON` and expose the fields that it hides.
    if (objects.every((it) => it.takesAnything)) return value;
    const entries = this.#pickEntries(value, objects);
    // A Date also fits an object whose keys are all optional.
    const isInstance = members.some((it) => it.isClass && !it.object) && !isPlainObject(value);
    return isInstance && entries.length === 0 ? value : Object.fromEntries(entries);
  }

  #pickItems(array: unknown[], items: readonly NonNullable<Member['item']>[]): unknown[] {
    return Array.from(array, (inner, index) => {
      const union = merge(items.map((item) => item(index, array.length)));
      return this.#pickAt(index, inner, union);
    });
  }

  #pickEntries(value: Fields, objects: readonly ObjectKeys[]): [string, unknown][] {
    const entries: [string, unknown][] = [];
    for (const key of keysOf(value, objects)) {
      const unions = objects.map((it) => it.field(key)).filter((it) => it !== undefined);
      if (unions.length > 0) entries.push([key, this.#pickAt(key, value[key], merge(unions))]);
    }
    return entries;
  }

  #pickAt(key: string | number, value: unknown, union: Union): unknown {
    try {
      return this.pick(value, union);
    } catch (error) {
      if (error instanceof UnknownKeys) error.path.unshift(key);
      throw error;
    }
  }

  #fitsAny(value: unknown, union: Union): boolean {
    return union.some((it) => it.accepts(value) && this.#fits(value, it));
  }

  /** Whether a value that a member accepts also fits it at every depth. */
  #fits(value: unknown, member: Member): boolean {
    if (!member.object && !member.item) return member.confirms?.(value) ?? true;
    const results = this.#results.get(member) ?? new Map<unknown, boolean>();
    this.#results.set(member, results);
    let fits = results.get(value);
    if (fits === undefined) {
      // The value may refer to itself.
      results.set(value, true);
      fits = this.#fitsInside(value, member) && (member.confirms?.(value) ?? true);
      results.set(value, fits);
    }
    return fits;
  }

  #fitsInside(value: unknown, { object, item }: Member): boolean {
    if (item) {
      const array = value as unknown[];
      if (!array.every((it, index) => this.#fitsAny(it, item(index, array.length)))) return false;
    }
    if (!object) return true;
    const fields = Object(value) as Fields;
    if (!object.required.every((key) => key in fields)) return false;
    return [...keysOf(fields, [object])].every((key) => {
      const union = object.field(key);
      if (!union) return true;
      const inner = fields[key];
      return (inner === undefined && object.allowsUndefined(key)) || this.#fitsAny(inner, union);
    });
  }
}

export function isObject(value: unknown): value is Fields {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** An array also fits a record, such as arktype's `object.json`, and must stay an array. */
function itemsOf({ item, object }: Member): NonNullable<Member['item']> | [] {
  return item ?? (object?.field('0') ? (index) => object.field(String(index)) ?? [] : []);
}

function keysOf(value: Fields, objects: readonly ObjectKeys[]): Set<string> {
  const keys = new Set(Object.keys(value));
  // A model's fields may be getters on its class.
  for (const { names } of objects) for (const name of names) if (name in value) keys.add(name);
  return keys;
}

function merge(unions: readonly Union[]): Union {
  return unions.length === 1 ? (unions[0] as Union) : [...new Set(unions.flat())];
}
