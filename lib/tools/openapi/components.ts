import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import type { JsonSchema, Side } from '../../handlers/endpoint/json-schema.js';
import { isSchema } from '../../handlers/endpoint/validate.js';
import { toJsonSchema } from './convert.js';

const PLACE = '#/components/schemas/';

const ERROR: JsonSchema = {
  type: 'object',
  required: ['error'],
  properties: {
    error: {
      type: 'object',
      required: ['name', 'message', 'code', 'payload'],
      properties: {
        name: { type: 'string' },
        message: { type: ['string', 'null'] },
        code: { type: 'integer' },
        payload: {},
      },
    },
  },
};

/** A schema that another refers to. */
interface Part {
  /** The ways in which its own library may spell a reference to it. */
  readonly refs: readonly string[];
  readonly name: string;
  readonly schema: JsonSchema;
}

/** The document's shared schemas. A schema's own `$ref`s would point at the document's root. */
export class Components {
  readonly schemas = new Map<string, JsonSchema>();

  /** The shape of `renderErrors`' JSON. */
  error(): JsonSchema {
    return this.#adopt({ $ref: '#/$defs/OrionError', $defs: { OrionError: ERROR } });
  }

  describe(schema: StandardSchemaV1, side: Side): JsonSchema {
    return this.#adopt(toJsonSchema(schema, side));
  }

  /** A copy of what the app wrote in OpenAPI's own terms, with each Standard Schema described. */
  describeWithin(written: unknown, side: Side): unknown {
    if (isSchema(written)) return this.describe(written, side);
    return mapValues(written, (inner) => this.describeWithin(inner, side));
  }

  /** What a schema's `$ref` points at, if it has one. */
  referredBy({ $ref }: JsonSchema): JsonSchema | undefined {
    return typeof $ref === 'string' ? this.schemas.get($ref.slice(PLACE.length)) : undefined;
  }

  #adopt({ $defs = {}, ...root }: JsonSchema): JsonSchema {
    delete root.$schema;
    const parts = Object.entries($defs as Record<string, JsonSchema>).map(partOf);
    if (JSON.stringify([root, $defs]).includes('"$ref":"#"')) {
      parts.push({ refs: ['#'], name: 'Recursive', schema: root });
    }

    // A name that stands for another schema gets a number, which changes those that refer to it.
    const counts = new Map<Part, number>();
    const nameOf = (part: Part): string => `${part.name}${counts.get(part) ?? ''}`;
    for (;;) {
      const names = new Map(parts.flatMap((part) => part.refs.map((ref) => [ref, nameOf(part)])));
      const moved = new Map<string, JsonSchema>();
      const clashing = parts.find((part) => {
        const [name, schema] = [nameOf(part), repoint(part.schema, names) as JsonSchema];
        const holder = this.schemas.get(name) ?? schema;
        if (moved.has(name) || JSON.stringify(holder) !== JSON.stringify(schema)) return true;
        moved.set(name, schema);
        return false;
      });
      if (clashing) {
        counts.set(clashing, (counts.get(clashing) ?? 1) + 1);
        continue;
      }
      for (const [name, schema] of moved) this.schemas.set(name, schema);
      return repoint(root, names) as JsonSchema;
    }
  }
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

function repoint(value: unknown, names: ReadonlyMap<string, string>): unknown {
  return mapValues(value, (inner, key) => {
    const name = key === '$ref' && typeof inner === 'string' ? names.get(inner) : undefined;
    return name === undefined ? repoint(inner, names) : PLACE + name;
  });
}

function mapValues(value: unknown, change: (inner: unknown, key?: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => change(item));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, change(inner, key)]));
}
