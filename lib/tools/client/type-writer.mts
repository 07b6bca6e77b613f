import { isPlainObject, listOf } from '../../base/objects.js';
import { isIdentifier, pascalCase } from '../../base/strings.js';
import type { JsonSchema, Side } from '../../handlers/endpoint/json-schema.js';
import { Components } from '../openapi/components.js';

/** A property of an object type. */
export interface Property {
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly comment?: string;
}

/** Writes JSON Schemas as TypeScript types, for what a client sends or for what it receives. */
export class TypeWriter {
  readonly components = new Components();
  readonly #isInput: boolean;
  readonly #namespace: string;
  readonly #aliases = new Map<JsonSchema, string>();
  readonly #taken = new Set<string>();

  constructor(side: Side) {
    this.#isInput = side === 'input';
    this.#namespace = this.#isInput ? 'Inputs' : 'Outputs';
  }

  /** The namespace that declares each named schema used so far. */
  declarations(): string[] {
    const lines: string[] = [];
    // The map grows while its types are written.
    for (const [schema, name] of this.#aliases) {
      lines.push(`  ${commentOf(schema)}export type ${name} = ${this.typeOf(schema)};`);
    }
    if (lines.length === 0) return [];
    return [`export namespace ${this.#namespace} {\n${lines.sort().join('\n')}\n}`];
  }

  typeOf(given: unknown): string {
    if (!isPlainObject(given)) return given === false ? 'never' : 'unknown';
    const schema = given as JsonSchema;
    if ('const' in schema) return JSON.stringify(schema.const);
    if (Array.isArray(schema.enum)) return unionOf(schema.enum.map((it) => JSON.stringify(it)));
    if (isPlainObject(schema.not) && Object.keys(schema.not).length === 0) return 'never';
    const types = listOf(schema.type ?? (schema.properties && 'object'));
    const unions = [schema.anyOf, schema.oneOf].filter((it) => Array.isArray(it));
    const parts = [
      this.#reference(schema),
      types.length > 0 ? unionOf(types.map((type) => this.#ofType(type, schema))) : 'unknown',
      ...unions.map((members) => unionOf(members.map((it) => this.typeOf(it)))),
      ...listOf(schema.allOf).map((it) => this.typeOf(it)),
    ];
    const known = [...new Set(parts)].filter((it) => it !== 'unknown');
    return known.length > 1 ? known.map((it) => `(${it})`).join(' & ') : (known[0] ?? 'unknown');
  }

  /** `others` is the type of the keys that are not listed, if there can be any. */
  objectOf(properties: readonly Property[], others?: string): string {
    const members = properties.map(({ name, type, required, comment = '' }) => {
      // This lets `undefined` be passed under `exactOptionalPropertyTypes`.
      const value = this.#isInput && !required ? unionOf([type, 'undefined']) : type;
      return `${comment}${keyOf(name)}${required ? '' : '?'}: ${value}`;
    });
    if (others) members.push(`[key: string]: ${properties.length > 0 ? 'unknown' : others}`);
    return members.length > 0 ? `{ ${members.join('; ')} }` : '{}';
  }

  #reference(schema: JsonSchema): string {
    const target = this.components.referredBy(schema);
    if (!target) return 'unknown';
    let name = this.#aliases.get(target);
    if (name === undefined) {
      name = pascalCase(String(schema.$ref).replace(/.*\//, '')).replace(/^(?=\d|$)/, '_');
      while (this.#taken.has(name)) name += '_';
      this.#taken.add(name);
      this.#aliases.set(target, name);
    }
    return `${this.#namespace}.${name}`;
  }

  #ofType(type: unknown, schema: JsonSchema): string {
    if (type === 'object') return this.#object(schema);
    if (type === 'array') return this.#array(schema);
    if (type === 'integer') return 'number';
    // The app may have a schema of its own that is named `Blob` or `Date`.
    if (type === 'string' && this.#isInput && schema.format === 'binary') return 'globalThis.Blob';
    if (type === 'string' && this.#isInput && schema.format === 'date-time') {
      return 'string | globalThis.Date';
    }
    return ['string', 'number', 'boolean', 'null'].find((it) => it === type) ?? 'unknown';
  }

  #object(schema: JsonSchema): string {
    const { required = [], additionalProperties, patternProperties = {} } = schema;
    // A record whose keys are an enum has them all as properties.
    const keys = listOf((schema.propertyNames as JsonSchema | undefined)?.enum).map(String);
    const fields = new Map<string, unknown>([
      ...[...required, ...keys].map((key) => [key, additionalProperties] as const),
      ...Object.entries(schema.properties ?? {}),
    ]);
    const properties = [...fields].map(([name, field]) => ({
      name,
      type: this.typeOf(field),
      required: required.includes(name),
      comment: isPlainObject(field) ? commentOf(field) : '',
    }));
    const others = [
      ...Object.values(patternProperties as Record<string, unknown>),
      ...(additionalProperties && keys.length === 0 ? [additionalProperties] : []),
    ].map((it) => this.typeOf(it));
    if (others.length > 0) return this.objectOf(properties, unionOf(others));
    return this.objectOf(properties, fields.size > 0 || schema.properties ? undefined : 'unknown');
  }

  #array({ prefixItems, items, minItems, maxItems }: JsonSchema): string {
    const readonly = this.#isInput ? 'readonly ' : '';
    const rest = `${grouped(this.typeOf(items))}[]`;
    if (!Array.isArray(prefixItems)) return readonly + rest;
    const members = prefixItems.map((item, at) =>
      at < Number(minItems ?? Infinity) ? this.typeOf(item) : `${grouped(this.typeOf(item))}?`,
    );
    const hasRest = items && maxItems !== prefixItems.length;
    return `${readonly}[${[...members, ...(hasRest ? [`...${rest}`] : [])].join(', ')}]`;
  }
}

export function unionOf(types: readonly string[]): string {
  if (types.includes('unknown')) return 'unknown';
  return [...new Set(types)].join(' | ') || 'never';
}

export function keyOf(name: string): string {
  return isIdentifier(name) && /^[\w$]+$/.test(name) ? name : JSON.stringify(name);
}

/** The text of a doc comment. Nothing in it can end the comment or start a tag. */
export function commentText(text: string): string {
  return text.replaceAll('*/', '*\\/').replace(/(?<![\p{L}\p{N}])@/gu, '\\@');
}

/** A comment for a field or a named schema, with a space after it. */
export function commentOf({
  description,
  deprecated,
}: Partial<Record<'description' | 'deprecated', unknown>> | JsonSchema): string {
  const text = typeof description === 'string' ? commentText(description).replace(/\s+/g, ' ') : '';
  const words = [text, deprecated === true && '@deprecated'].filter(Boolean);
  return words.length > 0 ? `/** ${words.join(' ')} */ ` : '';
}

function grouped(type: string): string {
  return /^[\w.]+$/.test(type) ? type : `(${type})`;
}
