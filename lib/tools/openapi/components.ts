import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import type { JsonSchema, Side } from '../../handlers/endpoint/json-schema.js';
import { isSchema } from '../../handlers/endpoint/validate.js';
import { toJsonSchema } from './convert.js';

const REF_PREFIX = '#/components/schemas/';

/** A schema that is the target of a `$ref`. */
interface Part {
  /** Each form in which the schema library may write a reference to it. */
  readonly refs: readonly string[];
  readonly name: string;
  readonly schema: JsonSchema;
}

/**
 * The document's shared schemas. The `$defs` of each schema move here, because inside the document
 * a reference such as `#/$defs/User` would start at the document's root.
 */
export class Components {
  readonly schemas = new Map<string, JsonSchema>();
  /** The name of each schema, by its `contentOf`. */
  readonly #names = new Map<string, string>();

  /** A reference to one of Orion's own schemas. */
  share(name: string, schema: JsonSchema): JsonSchema {
    return this.#adopt({ $ref: `#/$defs/${name}`, $defs: { [name]: schema } });
  }

  describe(schema: StandardSchemaV1, side: Side): JsonSchema {
    return this.#adopt(toJsonSchema(schema, side));
  }

  /** Copies an OpenAPI object from the app, and converts each Standard Schema in it. */
  describeWithin(written: unknown, side: Side): unknown {
    if (isSchema(written)) return this.describe(written, side);
    return mapValues(written, (inner) => this.describeWithin(inner, side));
  }

  /** The target of the schema's `$ref`, if it has a `$ref`. */
  referredBy({ $ref }: JsonSchema): JsonSchema | undefined {
    return typeof $ref === 'string' ? this.schemas.get($ref.slice(REF_PREFIX.length)) : undefined;
  }

  #adopt({ $defs = {}, ...root }: JsonSchema): JsonSchema {
    delete root.$schema;
    const parts = Object.entries($defs as Record<string, JsonSchema>).map(partOf);
    if (JSON.stringify([root, $defs]).includes('"$ref":"#"')) {
      parts.push({ refs: ['#'], name: 'Recursive', schema: root });
    }

    const byRef = new Map(parts.flatMap((part) => part.refs.map((ref) => [ref, part])));
    const names = new Map<string, string>();
    const added = new Map<string, JsonSchema>();
    for (const part of parts) {
      const content = contentOf(part, byRef);
      const name = this.#names.get(content) ?? this.#freeName(part.name, added);
      if (!this.#names.has(content)) added.set(name, part.schema);
      this.#names.set(content, name);
      for (const ref of part.refs) names.set(ref, REF_PREFIX + name);
    }
    const adopted = (schema: JsonSchema): JsonSchema =>
      rewriteRefs(schema, (ref) => names.get(ref)) as JsonSchema;
    for (const [name, schema] of added) this.schemas.set(name, adopted(schema));
    return adopted(root);
  }

  /** Adds a number to the name if another schema already has it. */
  #freeName(wanted: string, added: ReadonlyMap<string, JsonSchema>): string {
    let name = wanted;
    for (let count = 2; this.schemas.has(name) || added.has(name); count++) name = wanted + count;
    return name;
  }
}

/**
 * A key for comparing parts, including their references. Numbers added to names do not change it.
 */
function contentOf(part: Part, byRef: ReadonlyMap<string, Part>): string {
  const positions = new Map([[part, '0']]);
  const positionOf = (ref: string): string | undefined => {
    const target = byRef.get(ref);
    if (target && !positions.has(target)) positions.set(target, String(positions.size));
    return target && positions.get(target);
  };
  const content = [];
  for (const [{ name, schema }] of positions) content.push(name, rewriteRefs(schema, positionOf));
  return JSON.stringify(content);
}

function partOf([id, schema]: [string, JsonSchema]): Part {
  const pointer = id.replaceAll('~', '~0').replaceAll('/', '~1');
  const spellings = [encodeURIComponent(pointer), encodeURI(pointer), pointer];
  return { refs: spellings.map((it) => `#/$defs/${it}`), name: keyOf(id), schema };
}

/** OpenAPI allows only ASCII in a component's key, so `Café` is `Caf_u00e9`. */
function keyOf(id: string): string {
  return id.replace(/[^\w.-]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code < 0x80 ? '_' : `_u${code.toString(16).padStart(4, '0')}`;
  });
}

function rewriteRefs(value: unknown, change: (ref: string) => string | undefined): unknown {
  return mapValues(value, (inner, key) =>
    key === '$ref' && typeof inner === 'string'
      ? (change(inner) ?? inner)
      : rewriteRefs(inner, change),
  );
}

function mapValues(value: unknown, change: (inner: unknown, key?: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => change(item));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, change(inner, key)]));
}
