import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import { describeZod, isZodNode, type ZodNode } from './zod-mini.js';

/** A JSON Schema object. It may have other keywords besides those listed here. */
export interface JsonSchema {
  /** The JSON type or types that a value may have, such as `'string'`. */
  type?: string | string[];
  /** The schema of each property of an object. */
  properties?: Record<string, JsonSchema>;
  /** The names of the properties that an object must have. */
  required?: string[];
  [keyword: string]: unknown;
}

export type Side = 'input' | 'output';

/** The kinds of schema that JSON Schema cannot express. */
export type Extra = 'date' | 'coerced date' | 'bigint' | 'file' | 'undefined' | 'preprocess';

/** The keyword under which `fullSchemaOf` names an `Extra`. */
export const EXTRA = 'x-orion';

/** The keyword with which `fullSchemaOf` marks an array whose items may be `undefined`. */
export const OPTIONAL_ITEMS = 'x-orion-optional-items';

const OPTIONAL_IN_VALIBOT: unknown[] = ['optional', 'nullish', 'undefinedable'];
const UNTYPED = new Set(['any', 'unknown', 'custom']);

interface ValibotNode {
  type: string;
  item?: ValibotNode;
}

interface ArkGap {
  code: string;
  base: JsonSchema;
  domain?: string;
  proto?: { name: string };
  elements?: JsonSchema[];
}

/**
 * Each library reads its own options and ignores the others. With these options, a field that JSON
 * Schema cannot express does not prevent the other fields from being described.
 */
const libraryOptions = {
  // Zod
  unrepresentable: 'any',
  // Metadata is documentation, and may describe a string as a number. Use it only where zod has no
  // type.
  metadata: { get: (it: ZodNode) => (UNTYPED.has(it._zod.def.type) ? it.meta?.() : undefined) },
  override({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonSchema }) {
    // Zod throws for a default that is not JSON, such as the default of `.catch(0n)`.
    delete jsonSchema.default;
    Object.assign(jsonSchema, keywordsInZod(zodSchema));
  },
  // Valibot
  errorMode: 'ignore',
  overrideSchema(it: { valibotSchema: ValibotNode; jsonSchema: JsonSchema }) {
    const { item } = it.valibotSchema;
    if (item && (OPTIONAL_IN_VALIBOT.includes(item.type) || 'fallback' in item)) {
      return { ...it.jsonSchema, [OPTIONAL_ITEMS]: true };
    }
    const keyword = keywordFor(extraNamed(it.valibotSchema.type));
    return keyword && { ...it.jsonSchema, ...keyword };
  },
  // ArkType
  fallback({ code, base, domain, proto, elements }: ArkGap): JsonSchema {
    if (code === 'arrayPostfix') {
      return { ...base, items: { anyOf: [base.items, elements].flat() } };
    }
    const extra = extraNamed(domain ?? proto?.name.toLowerCase() ?? code);
    // Without a type, arktype throws for an instance that has required fields.
    return { ...base, ...(proto && { type: 'object' }), ...keywordFor(extra) };
  },
};

/**
 * A schema's Standard JSON Schema, with `Extra` keywords added. Returns `undefined` if the schema
 * cannot be described.
 */
export function fullSchemaOf(schema: StandardSchemaV1, side: Side): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  try {
    if (jsonSchema) return jsonSchema[side]({ target: 'draft-2020-12', libraryOptions });
    return side === 'input' && isZodNode(schema) ? describeZod(schema, keywordsInZod) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether a schema has a lazy part, so that it may be too early to describe it. A `z.lazy` that is
 * read before its constant is set stays broken permanently.
 */
export function containsLazy(schema: StandardSchemaV1): boolean {
  const found = new Set<unknown>([schema]);
  try {
    for (const it of found) {
      const def = (it as Partial<ZodNode> | undefined)?._zod?.def;
      if (def?.type === 'lazy') return true;
      const owner = def ?? (Array.isArray(it) || isPlainObject(it) ? it : {});
      for (const inner of Object.values(owner)) found.add(inner);
    }
    return false;
  } catch {
    // A getter in an object's shape refers to a constant that is not set yet.
    return true;
  }
}

function keywordFor(extra: Extra | undefined): JsonSchema | undefined {
  return extra && { [EXTRA]: extra };
}

function keywordsInZod(node: ZodNode): JsonSchema | undefined {
  if (node._zod.def.element?._zod.optin) return { [OPTIONAL_ITEMS]: true };
  return keywordFor(extraInZod(node));
}

function extraInZod({ _zod: { def } }: ZodNode): Extra | undefined {
  // Zod describes the output of a preprocess, not its input.
  if (def.in?._zod.def.type === 'transform') return 'preprocess';
  return def.type === 'date' && def.coerce ? 'coerced date' : extraNamed(def.type);
}

function extraNamed(name: string): Extra | undefined {
  if (name === 'blob') return 'file';
  return (['date', 'bigint', 'file', 'undefined'] as const).find((extra) => extra === name);
}
