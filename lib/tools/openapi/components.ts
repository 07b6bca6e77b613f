import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import { type JsonSchema, jsonSchemaOf } from '../../handlers/endpoint/json-schema.js';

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

/** The document's shared schemas. A schema's own `$ref`s would point at the document's root. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  /** The shape of `renderErrors`' JSON. */
  error(): JsonSchema {
    this.schemas.OrionError = ERROR;
    return { $ref: `${PLACE}OrionError` };
  }

  /** A schema that cannot describe itself allows anything. */
  describe(schema: StandardSchemaV1, side: 'input' | 'output'): JsonSchema {
    const { $defs = {}, ...root } = jsonSchemaOf(schema, side) ?? {};
    delete root.$schema;
    const parts = Object.entries($defs as Record<string, JsonSchema>).map(([name, part]) => ({
      ref: `#/$defs/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`,
      name,
      part,
    }));
    if (JSON.stringify([root, $defs]).includes('"$ref":"#"')) {
      parts.push({ ref: '#', name: 'Recursive', part: root });
    }

    // Tries the plain names, then numbered ones, until none stands for another schema.
    for (let round = 1; ; round++) {
      const names = new Map(
        parts.map(({ ref, name }) => [
          ref,
          name.replace(/[^\w.-]/g, '_') + (round > 1 ? round : ''),
        ]),
      );
      const moved = parts.map(
        ({ ref, part }) => [names.get(ref) ?? '', repoint(part, names) as JsonSchema] as const,
      );
      const clash = moved.some(
        ([name, part]) =>
          Object.hasOwn(this.schemas, name) &&
          JSON.stringify(this.schemas[name]) !== JSON.stringify(part),
      );
      if (clash) continue;
      Object.assign(this.schemas, Object.fromEntries(moved));
      return repoint(root, names) as JsonSchema;
    }
  }

  /** The same, following a reference at the top, for a schema whose fields become parameters. */
  fieldsOf(schema: StandardSchemaV1 | undefined): JsonSchema {
    const described = schema ? this.describe(schema, 'input') : {};
    const { $ref } = described;
    return (typeof $ref === 'string' && this.schemas[$ref.slice(PLACE.length)]) || described;
  }
}

function repoint(value: unknown, names: ReadonlyMap<string, string>): unknown {
  if (Array.isArray(value)) return value.map((item) => repoint(item, names));
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(([key, inner]) => {
    const name = key === '$ref' && typeof inner === 'string' ? names.get(inner) : undefined;
    return [key, name === undefined ? repoint(inner, names) : PLACE + name];
  });
  return Object.fromEntries(entries);
}
