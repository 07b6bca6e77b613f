import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';

export interface JsonSchema {
  type?: string | string[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  [keyword: string]: unknown;
}

/** What a schema says of itself through Standard JSON Schema, if it can. */
export function jsonSchemaOf(
  schema: StandardSchemaV1,
  side: 'input' | 'output',
): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  // One field that JSON Schema cannot express should not cost the description of the others.
  const libraryOptions = { unrepresentable: 'any', errorMode: 'ignore' };
  try {
    return jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions });
  } catch {
    return undefined;
  }
}
