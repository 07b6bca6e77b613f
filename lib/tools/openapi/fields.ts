import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, listOf } from '../../base/objects.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { Components } from './components.js';
import type { Encoding } from './types.js';

/** A key of an object. OpenAPI describes it separately, as a parameter or a form field. */
export interface Field {
  readonly name: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
}

/**
 * The fields of a schema, including the fields of its references, intersections and unions. A field
 * of a union is required only if every member requires it.
 */
export function fieldsOf(
  schema: JsonSchema,
  components: Components,
  within: readonly JsonSchema[] = [],
): Field[] {
  if (within.includes(schema)) return [];
  const inner = (part: JsonSchema): Field[] => fieldsOf(part, components, [...within, schema]);
  const own = Object.entries(schema.properties ?? {}).map(([name, part]) => ({
    name,
    required: schema.required?.includes(name) ?? false,
    schema: part,
  }));
  const members = unionMembersOf(schema)
    .filter(({ type }) => type !== 'null')
    .map(inner);
  const ofUnion = join(
    members.flat(),
    'anyOf',
    (same) => same.filter(({ required }) => required).length === members.length,
  );
  const all = [...own, ...basesOf(schema, components).flatMap(inner), ...ofUnion];
  return join(all, 'allOf', (same) => same.some(({ required }) => required));
}

/** The fields of a value that must fit each of these schemas. */
export function fieldsOfAll(schemas: readonly JsonSchema[], components: Components): Field[] {
  return fieldsOf({ allOf: schemas }, components);
}

/** Merges the fields that have the same name. */
function join(
  fields: readonly Field[],
  keyword: 'anyOf' | 'allOf',
  isRequired: (same: readonly Field[]) => boolean,
): Field[] {
  return [...new Set(fields.map(({ name }) => name))].map((name) => {
    const same = fields.filter((field) => field.name === name);
    const schemas = distinct(same.map(({ schema }) => schema));
    const [only = {}] = schemas;
    const schema = schemas.length > 1 ? { [keyword]: schemas } : only;
    return { name, required: isRequired(same), schema };
  });
}

/** A schema, and every schema that it refers to or combines. */
export function branchesOf(schema: JsonSchema, components: Components): JsonSchema[] {
  const found = new Set([schema]);
  for (const branch of found) {
    for (const next of [...basesOf(branch, components), ...unionMembersOf(branch)]) found.add(next);
  }
  return [...found];
}

/** Like `branchesOf`, but it also includes the schemas of an array's items. */
export function valuesOf(schema: JsonSchema, components: Components): JsonSchema[] {
  return branchesOf(schema, components).flatMap((branch) =>
    isPlainObject(branch.items) ? [branch, ...branchesOf(branch.items, components)] : [branch],
  );
}

/** Orion reads an object from `a[b]=1`, which is not OpenAPI's default style. */
export function styleOf(schema: JsonSchema, components: Components): Encoding | undefined {
  const isNested = valuesOf(schema, components).some(({ type }) => listOf(type).includes('object'));
  return isNested ? { style: 'deepObject', explode: true } : undefined;
}

export function distinct<T>(values: readonly T[]): T[] {
  return values.filter(
    (value, at) => values.findIndex((it) => isDeepStrictEqual(it, value)) === at,
  );
}

/** The schemas that a value must also match: the target of `$ref`, and `allOf`. */
function basesOf(schema: JsonSchema, components: Components): JsonSchema[] {
  const referred = components.referredBy(schema);
  return [...(referred ? [referred] : []), ...((schema.allOf ?? []) as JsonSchema[])];
}

function unionMembersOf({ anyOf, oneOf }: JsonSchema): JsonSchema[] {
  return (anyOf ?? oneOf ?? []) as JsonSchema[];
}
