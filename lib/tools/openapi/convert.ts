import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable, listOf } from '../../base/objects.js';
import type { JsonSchema, Side } from '../../handlers/endpoint/json-schema.js';

const DATE = { type: 'string', format: 'date-time' };
const FILE = { type: 'string', format: 'binary', contentEncoding: 'binary' };

interface ZodNode {
  zodSchema: { _zod: { def: { type: string }; bag: { Class?: unknown } } };
  jsonSchema: JsonSchema;
}

interface ValibotNode {
  valibotSchema: { type: string; class?: unknown };
  valibotAction: { type: string; requirement?: unknown };
  jsonSchema: JsonSchema;
}

interface ArkNode {
  base: JsonSchema;
  proto?: unknown;
  elements?: JsonSchema[];
}

const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema: { _zod }, jsonSchema }: ZodNode) {
    if (_zod.def.type === 'date') Object.assign(jsonSchema, { ...DATE, ...jsonSchema });
    if (isFileClass(_zod.bag.Class)) Object.assign(jsonSchema, FILE);
    // Zod throws for a bigint here, because JSON has no bigints.
    for (const key of ['default', 'examples']) {
      if (listOf(jsonSchema[key]).some((it) => typeof it === 'bigint')) delete jsonSchema[key];
    }
  },
};

// JSON Schema has no dates or files, and each library has its own option for describing them. Other
// unsupported fields become `{}`, so that the rest of the schema is still described.
const LIBRARY_OPTIONS: Record<string, Record<string, unknown>> = {
  zod: ZOD_OPTIONS,
  valibot: {
    errorMode: 'ignore',
    overrideSchema({ valibotSchema: { type, class: made }, jsonSchema }: ValibotNode) {
      if (type === 'date') return { ...DATE, ...jsonSchema };
      const isFile = type === 'file' || type === 'blob' || isFileClass(made);
      return isFile ? { ...FILE, ...jsonSchema } : undefined;
    },
    overrideAction({ valibotAction: { type, requirement }, jsonSchema }: ValibotNode) {
      if (type !== 'mime_type' || !Array.isArray(requirement)) return undefined;
      const anyOf = requirement.map((contentMediaType: unknown) => ({ contentMediaType }));
      return { ...jsonSchema, anyOf };
    },
  },
  arktype: {
    fallback: {
      date: ({ base }: ArkNode) => ({ ...base, ...DATE }),
      proto: ({ base, proto }: ArkNode) => (isFileClass(proto) ? { ...base, ...FILE } : base),
      arrayPostfix: ({ base, elements }: ArkNode) => ({
        ...base,
        items: { anyOf: [base.items, elements].flat() },
      }),
      default: ({ base }: ArkNode) => base,
    },
  },
};

const converted = {
  input: new WeakMap<object, JsonSchema>(),
  output: new WeakMap<object, JsonSchema>(),
};

/** Converts a schema to JSON Schema. The result is `{}` if the library cannot convert it. */
export function toJsonSchema(schema: StandardSchemaV1, side: Side): JsonSchema {
  const json = converted[side].get(schema) ?? convert(schema, side);
  converted[side].set(schema, json);
  return json;
}

/**
 * The output of a zod schema, with a type on `z.any()` and `z.unknown()` so that they get no
 * warning.
 */
export function zodOutputWithAnyTyped(schema: StandardSchemaV1): JsonSchema {
  return convert(schema, 'output', {
    ...ZOD_OPTIONS,
    override(node: ZodNode) {
      ZOD_OPTIONS.override(node);
      if (['any', 'unknown'].includes(node.zodSchema._zod.def.type)) node.jsonSchema.type = 'any';
    },
  });
}

/** Whether the schema accepts the value. */
export function accepts(schema: StandardSchemaV1, value: unknown): boolean {
  return successOf(schema, value) !== undefined;
}

/** Whether the schema accepts `undefined` and does not replace it with a default. */
export function passesUndefined(schema: StandardSchemaV1): boolean {
  const success = successOf(schema, undefined);
  return success !== undefined && success.value === undefined;
}

/** A schema that is asynchronous, or that throws, counts as refusing the value. */
function successOf(schema: StandardSchemaV1, value: unknown): { value: unknown } | undefined {
  try {
    const result = schema['~standard'].validate(value);
    if (!isThenable(result)) return result.issues ? undefined : result;
    result.then(undefined, () => undefined);
    return undefined;
  } catch {
    return undefined;
  }
}

function convert(
  { '~standard': standard }: StandardSchemaV1,
  side: Side,
  libraryOptions = LIBRARY_OPTIONS[standard.vendor],
): JsonSchema {
  const { jsonSchema } = standard as Partial<StandardJSONSchemaV1.Props>;
  try {
    return jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }) ?? {};
  } catch {
    return {};
  }
}

function isFileClass(made: unknown): boolean {
  return made === File || made === Blob;
}
