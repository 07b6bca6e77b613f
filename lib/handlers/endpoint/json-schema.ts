import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import { describeZod, isZodNode, type ZodNode } from './zod-mini.js';

export interface JsonSchema {
  type?: string | string[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  [keyword: string]: unknown;
}

export type Side = 'input' | 'output';

/** What a schema can be that JSON Schema has no word for. */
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
 * Each library has its own options, and ignores the others'. With these, one field that JSON Schema
 * cannot express does not cost the description of the rest.
 */
const libraryOptions = {
  // Zod
  unrepresentable: 'any',
  // Metadata is for readers, and may call a string a number. It counts only where zod knows no type.
  metadata: { get: (it: ZodNode) => (UNTYPED.has(it._zod.def.type) ? it.meta?.() : undefined) },
  override({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonSchema }) {
    // Zod throws at one that is no JSON, as that of `.catch(0n)`.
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
    // Without a type, it throws at the fields that an instance is to have.
    return { ...base, ...(proto && { type: 'object' }), ...keywordFor(extra) };
  },
};

/** What a schema says of itself through Standard JSON Schema, if it can, with its `Extra`s. */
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
 * Whether it may be too early to describe a schema. A `z.lazy` that is asked before the constant that
 * it names is set stays broken for good.
 */
export function holdsLazy(schema: StandardSchemaV1): boolean {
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
    // A getter in an object's shape names such a constant.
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
  // Zod describes a preprocess by what comes out of its function, and not by what goes in.
  if (def.in?._zod.def.type === 'transform') return 'preprocess';
  return def.type === 'date' && def.coerce ? 'coerced date' : extraNamed(def.type);
}

function extraNamed(name: string): Extra | undefined {
  if (name === 'blob') return 'file';
  return (['date', 'bigint', 'file', 'undefined'] as const).find((extra) => extra === name);
}
