import type { StandardSchemaV1 } from '@standard-schema/spec';
import { hasMethod } from '../../base/objects.js';
import { isObject } from './named-keys.js';

// Yup's `stripUnknown` is not enough. If it finds no key to drop, it returns the object that it was
// given, and a model's `toJSON` then sends every field.

interface YupSchema {
  /** Gives the schema that `lazy` or `when` chooses for a value. */
  resolve(options: { value: unknown; parent: unknown }): YupSchema;
  cast(value: unknown, options: { parent: unknown }): unknown;
  /** Whether this is a `ref` to another field. */
  readonly isSibling?: boolean;
  readonly fields?: Readonly<Record<string, YupSchema>>;
  readonly innerType?: YupSchema;
  readonly spec?: { readonly strip?: boolean; readonly types?: readonly YupSchema[] };
}

export function isYup(schema: StandardSchemaV1): schema is StandardSchemaV1 & YupSchema {
  return schema['~standard'].vendor === 'yup' && hasMethod(schema, 'resolve');
}

/** A copy of a value that yup has validated, with only the keys that the schema names. */
export function onlyYupFields(value: unknown, schema: YupSchema, parent?: unknown): unknown {
  const { fields, innerType, spec } = schema.resolve({ value, parent });
  // A strict schema has not removed such a field.
  if (spec?.strip) return undefined;
  if (Array.isArray(value)) {
    return Array.from(value, (item: unknown, at) => {
      const itemSchema = innerType ?? spec?.types?.[at];
      return itemSchema ? onlyYupFields(item, itemSchema, value) : item;
    });
  }
  // `object()` without fields is how yup says "any object".
  if (!fields || !isObject(value) || Object.keys(fields).length === 0) return value;
  const copy: Record<string, unknown> = {};
  const references: [string, YupSchema][] = [];
  for (const [key, field] of Object.entries(fields)) {
    if (field.isSibling && isObject(value[key])) references.push([key, field]);
    else copy[key] = onlyYupFields(value[key], field, value);
  }
  // A `ref` to an object must get the copy of that object too.
  for (const [key, field] of references) copy[key] = field.cast(undefined, { parent: copy });
  return copy;
}
