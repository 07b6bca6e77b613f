import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';

export interface JsonSchema {
  type?: string | string[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  [keyword: string]: unknown;
}

type Side = 'input' | 'output';

/** What a schema can be that JSON Schema has no word for. */
export type Extra = 'date' | 'coerced date' | 'bigint' | 'file' | 'undefined' | 'preprocess';

/** The keyword under which `fullSchemaOf` names an `Extra`. */
export const EXTRA = 'x-orion';

const DATE = { type: 'string', format: 'date-time' };
const AS_SENT: Partial<Record<Extra, JsonSchema>> = {
  date: DATE,
  'coerced date': DATE,
  file: { type: 'string', format: 'binary' },
};

/** What a schema says of itself through Standard JSON Schema, if it can. Dates and files are strings. */
export function jsonSchemaOf(schema: StandardSchemaV1, side: Side): JsonSchema | undefined {
  return describe(schema, side, (extra) => AS_SENT[extra]);
}

/** The same for our own use, with what JSON Schema would leave out. */
export function fullSchemaOf(schema: StandardSchemaV1, side: Side): JsonSchema | undefined {
  return describe(schema, side, (extra) => ({ [EXTRA]: extra }));
}

function describe(
  schema: StandardSchemaV1,
  side: Side,
  keywordsFor: (extra: Extra) => JsonSchema | undefined,
): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  const libraryOptions = optionsFor((extra) => extra && keywordsFor(extra));
  try {
    return jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions });
  } catch {
    return undefined;
  }
}

interface ZodNode {
  _zod: { def: { type: string; coerce?: boolean; in?: ZodNode } };
}

interface ArkGap {
  code: string;
  base: JsonSchema;
  domain?: string;
  proto?: { name: string };
}

/**
 * Each library has its own options, and ignores the others'. With these, one field that JSON Schema
 * cannot express does not cost the description of the rest.
 */
function optionsFor(
  keywordsFor: (extra: Extra | undefined) => JsonSchema | undefined,
): Record<string, unknown> {
  return {
    // Zod
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonSchema }) =>
      Object.assign(jsonSchema, keywordsFor(extraInZod(zodSchema))),
    // Valibot
    errorMode: 'ignore',
    overrideSchema: (it: { valibotSchema: { type: string }; jsonSchema: JsonSchema }) => {
      const keywords = keywordsFor(extraNamed(it.valibotSchema.type));
      return keywords && { ...it.jsonSchema, ...keywords };
    },
    // ArkType
    fallback: ({ code, base, domain, proto }: ArkGap) => ({
      ...base,
      ...keywordsFor(extraNamed(domain ?? proto?.name.toLowerCase() ?? code)),
    }),
  };
}

function extraInZod({ _zod: { def } }: ZodNode): Extra | undefined {
  // Zod describes a preprocess by what comes out of its function, and not by what goes in.
  if (def.in?._zod.def.type === 'transform') return 'preprocess';
  return def.type === 'date' && def.coerce ? 'coerced date' : extraNamed(def.type);
}

function extraNamed(name: string): Extra | undefined {
  if (name === 'blob') return 'file';
  return (['date', 'bigint', 'file', 'undefined'] as const).find((extra) => extra === name);
}
