import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import { jsonSchemaOf } from './json-schema.js';

export interface Issue {
  readonly in: string;
  readonly path: readonly (string | number)[];
  readonly message: string;
}

export async function validate(
  schema: StandardSchemaV1,
  part: string,
  given: unknown,
): Promise<{ value: unknown; issues: Issue[] }> {
  const standard = schema['~standard'];
  let result = await standard.validate(
    part === 'query' || part === 'form' ? withLists(schema, given) : given,
  );
  // No body is an empty object to a schema that wants one: the client learns which fields it lacks.
  if (result.issues && given === undefined) result = await standard.validate({});
  if (!result.issues) return { value: result.value, issues: [] };
  const issues = result.issues.map(({ path = [], message }) => ({
    in: part,
    path: Array.from(path, keyOf),
    message,
  }));
  return { value: undefined, issues };
}

function keyOf(segment: PropertyKey | StandardSchemaV1.PathSegment): string | number {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' ? key : String(key);
}

const listFields = new WeakMap<StandardSchemaV1, readonly string[]>();

/** `?tag=a` is how a list of one is sent, and only the schema can tell it from a string. */
function withLists(schema: StandardSchemaV1, fields: unknown): unknown {
  if (!isPlainObject(fields)) return fields;
  let names = listFields.get(schema);
  if (names === undefined) {
    const properties = Object.entries(jsonSchemaOf(schema, 'input')?.properties ?? {});
    names = properties.filter(([, { type }]) => type === 'array').map(([name]) => name);
    listFields.set(schema, names);
  }
  const lone = names.filter((name) => typeof fields[name] === 'string');
  return { ...fields, ...Object.fromEntries(lone.map((name) => [name, [fields[name]]])) };
}
