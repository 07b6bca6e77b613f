import { unescape } from 'node:querystring';
import { isPlainObject, listOf } from '../../base/objects.js';
import { EXTRA, type Extra, type JsonSchema, OPTIONAL_ITEMS } from './json-schema.js';

/** The kinds of value that a schema allows in one place, with its references and unions resolved. */
export type Shape = readonly Choice[];

export type Choice = Scalar | ListChoice | ObjectChoice;

export type Scalar =
  | { readonly kind: 'unknown' | 'number' | 'integer' | 'boolean' | 'null' }
  | { readonly kind: 'string'; readonly formats: readonly RegExp[] }
  | { readonly kind: Exclude<Extra, 'preprocess'> }
  | { readonly kind: 'enum'; readonly values: ReadonlySet<unknown> };

export interface ListChoice {
  readonly kind: 'list';
  /** A tuple's items. */
  first: readonly Shape[];
  rest: Shape;
  /** Whether an item may be `undefined`, because it is optional or has a default. */
  readonly hasOptionalItems: boolean;
}

export interface ObjectChoice {
  readonly kind: 'object';
  readonly fields: Map<string, Shape>;
  readonly required: ReadonlySet<string>;
  readonly patterns: [RegExp, Shape][];
  /** The shape of the keys that are not named, if the schema describes them. */
  others: Shape | undefined;
}

export const ANY: Shape = [{ kind: 'unknown' }];

const SCALARS = ['number', 'integer', 'boolean', 'null'] as const;

// A schema may name any format, such as `password`. These are known never to be blank.
const NEVER_BLANK =
  /^(?:date|time|date-time|duration|(?:idn-)?(?:email|hostname)|ipv[46]|ur[il]|iri|uuid|jwt)$/;

/** A schema that cannot describe itself allows anything. */
export function shapeOf(root: JsonSchema | undefined): Shape {
  return root === undefined ? ANY : new Resolver(root).resolve();
}

/** Schemas that all apply to the same value. */
type All = readonly JsonSchema[];

class Resolver {
  readonly #root: JsonSchema;
  readonly #ids = new Map<unknown, number>();
  readonly #shapes = new Map<string, Shape>();
  /** The contents of arrays and objects are filled in later, because they may be recursive. */
  readonly #unfilled: (() => void)[] = [];

  constructor(root: JsonSchema) {
    this.#root = root;
  }

  resolve(): Shape {
    const shape = this.#shape([this.#root]);
    for (const fill of this.#unfilled) fill();
    return shape;
  }

  #shape(given: readonly unknown[]): Shape {
    const schemas = [...new Set(given)].filter((it) => it !== undefined);
    for (const it of schemas) this.#ids.set(it, this.#ids.get(it) ?? this.#ids.size);
    const key = String(schemas.map((it) => this.#ids.get(it)).sort());
    let shape = this.#shapes.get(key);
    if (shape === undefined) {
      const ways = combine(schemas.map((it) => this.#ways(it, [])));
      this.#shapes.set(key, (shape = ways.flatMap((all) => this.#choices(all))));
    }
    return shape;
  }

  /** The ways to satisfy a schema. */
  #ways(given: unknown, outer: readonly unknown[]): All[] {
    if (given === false || outer.includes(given)) return [];
    if (!isPlainObject(given)) return [[]];
    const schema: JsonSchema = given;
    if (schema[EXTRA] !== undefined) return [[schema]];
    const waysOf = (inner: unknown): All[] => this.#ways(inner, [...outer, schema]);
    const unions = [schema.anyOf, schema.oneOf].filter((it) => Array.isArray(it));
    return combine([
      [[schema]],
      waysOf(this.#target(schema.$ref)),
      ...listOf(schema.allOf).map(waysOf),
      ...unions.map((members) => members.flatMap(waysOf)),
    ]);
  }

  #target(ref: unknown): unknown {
    if (typeof ref !== 'string' || !ref.startsWith('#')) return undefined;
    let target: unknown = this.#root;
    for (const step of ref.split('/').slice(1)) {
      const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
      const owner = Object(target) as Record<string, unknown>;
      // Some libraries escape a name for the URL, and some do not.
      target = owner[key] ?? owner[unescape(key)];
    }
    return target;
  }

  #choices(all: All): Shape {
    const extra = all.find((it) => it[EXTRA])?.[EXTRA] as Extra | undefined;
    if (extra) return extra === 'preprocess' ? ANY : [{ kind: extra }];
    const listed = all.find((it) => 'const' in it || Array.isArray(it.enum));
    if (listed) {
      const values = 'const' in listed ? [listed.const] : (listed.enum as unknown[]);
      return [{ kind: 'enum', values: new Set(values) }];
    }
    return typesOf(all).map((type): Choice => {
      if (type === 'array') return this.#list(all);
      if (type === 'object') return this.#object(all);
      if (type === 'string') return { kind: 'string', formats: all.flatMap(formatsOf) };
      return { kind: SCALARS.find((kind) => kind === type) ?? 'unknown' };
    });
  }

  #list(all: All): ListChoice {
    const hasOptionalItems = all.some((it) => it[OPTIONAL_ITEMS]);
    const list: ListChoice = { kind: 'list', first: [], rest: ANY, hasOptionalItems };
    this.#unfilled.push(() => {
      const length = Math.max(...all.map((it) => listOf(it.prefixItems).length));
      list.first = Array.from({ length }, (_, at) =>
        this.#shape(all.map((it) => listOf(it.prefixItems)[at] ?? it.items)),
      );
      list.rest = this.#shape(all.map((it) => it.items));
    });
    return list;
  }

  #object(all: All): ObjectChoice {
    const object: ObjectChoice = {
      kind: 'object',
      fields: new Map(),
      required: new Set(all.flatMap((it) => it.required ?? [])),
      patterns: [],
      others: undefined,
    };
    this.#unfilled.push(() => {
      const named = all.flatMap((it) => Object.entries(it.properties ?? {}));
      for (const [name] of named) {
        const schemas = named.filter(([other]) => other === name).map(([, schema]) => schema);
        object.fields.set(name, this.#shape(schemas));
      }
      for (const [source, schema] of all.flatMap((it) =>
        Object.entries(it.patternProperties ?? {}),
      )) {
        const pattern = patternOf(source);
        if (pattern) object.patterns.push([pattern, this.#shape([schema])]);
      }
      const others = all.map((it) => it.additionalProperties).filter(Boolean);
      const saysNothing = all.every((it) => !it.properties && !it.patternProperties);
      if (others.length > 0 || saysNothing) object.others = this.#shape(others);
    });
    return object;
  }
}

/** Every combination of one item from each array. */
function combine(lists: readonly All[][]): All[] {
  return lists.reduce(
    (ways, list) => ways.flatMap((way) => list.map((it) => [...way, ...it])),
    [[]],
  );
}

function typesOf(all: All): readonly string[] {
  const stated = all.filter((it) => it.type !== undefined).map((it) => listOf(it.type));
  if (stated.length === 0) return all.some((it) => it.properties) ? ['object'] : ['unknown'];
  const allows = (types: readonly string[], type: string): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  return [...new Set(stated.flat())].filter((type) => stated.every((it) => allows(it, type)));
}

/** Enough of a string's format to tell whether it may be blank. */
function formatsOf({ format, pattern }: JsonSchema): RegExp[] {
  if (NEVER_BLANK.test(String(format))) return [/\S/];
  return typeof pattern === 'string' ? [...listOf(patternOf(pattern))] : [];
}

function patternOf(source: string): RegExp | undefined {
  try {
    return new RegExp(source, source.includes('\\p{') ? 'u' : '');
  } catch {
    return undefined;
  }
}
