// Generates values that fit a JSON Schema. It knows only the keywords that the tested documents use.
import fc from 'fast-check';

/** Values of many types, most of which do not fit any given schema. */
export const junk = fc.oneof(
  fc.constantFrom(null, true, -1, 1.5, 1e21, '', ' ', 'x'.repeat(300), [], {}, [[1]], { a: [] }),
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.jsonValue({ maxDepth: 2 }),
);

export function resolve(schema, document) {
  if (!schema?.$ref) return schema ?? {};
  const { $ref, ...rest } = schema;
  const keys = $ref.split('/').slice(1);
  return { ...keys.reduce((parent, key) => parent[key], document), ...rest };
}

const LETTERS = fc.constantFrom(...'abcXYZ019-_');
const CHARACTERS = fc.oneof(LETTERS, fc.constantFrom(...' &=+%;"/<é☕'));
const FORMATS = {
  email: fc.constantFrom('ann@example.com', 'b.c+d@example.org'),
  uuid: fc.uuid({ version: 4 }),
};

/** With `plain`, strings have only characters that a header can hold. */
export function valuesOf(given, document, { plain = false } = {}) {
  const schema = resolve(given, document);
  const of = (inner) => valuesOf(inner, document, { plain });
  if ('const' in schema) return fc.constant(schema.const);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  const members = schema.anyOf ?? schema.oneOf;
  if (members) return fc.oneof(...members.map(of));
  if (Array.isArray(schema.type)) {
    return fc.oneof(...schema.type.map((type) => of({ ...schema, type })));
  }

  switch (schema.type) {
    case 'null':
      return fc.constant(null);
    case 'boolean':
      return fc.boolean();
    case 'integer':
    case 'number':
      return numbersOf(schema);
    case 'string':
      if (isFile(schema)) return filesOf(schema);
      return (
        FORMATS[schema.format] ??
        fc.string({
          unit: plain ? LETTERS : CHARACTERS,
          minLength: Math.max(schema.minLength ?? 0, plain ? 1 : 0),
          maxLength: schema.maxLength,
        })
      );
    case 'array':
      return fc.array(of(schema.items), {
        minLength: schema.minItems,
        maxLength: schema.maxItems ?? 3,
      });
    case 'object': {
      const fields = Object.entries(schema.properties ?? {}).map(([key, it]) => [key, of(it)]);
      return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
    }
    default:
      throw new Error(`Cannot generate values for ${JSON.stringify(schema)}`);
  }
}

function numbersOf({ minimum = Number.MIN_SAFE_INTEGER, maximum = Number.MAX_SAFE_INTEGER }) {
  // Small numbers are the likeliest ids of records that exist.
  const small = [1, 2, 3].filter((it) => it >= minimum && it <= maximum);
  return fc.constantFrom(...small, ...small, minimum, maximum);
}

const isFile = (schema) => schema.format === 'binary' || 'contentMediaType' in schema;

function filesOf({ contentMediaType: type = 'application/octet-stream', minLength = 1 }) {
  return fc.uint8Array({ minLength }).map((bytes) => new File([bytes], 'upload', { type }));
}
