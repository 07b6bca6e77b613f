import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject, listOf } from '../../base/objects.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { describeRoute } from '../../route/route.js';
import { toJsonSchema, zodOutputWithAnyTyped } from './convert.js';
import { documentedRoutes } from './documented-routes.js';

const TYPE_KEYWORDS = ['type', '$ref', 'const', 'enum', 'anyOf', 'oneOf', 'allOf', 'not'];

const EXAMPLES: Record<string, string> = {
  zod: ', as in .transform(…).pipe(z.string())',
  valibot: ', as in v.pipe(…, v.transform(…), v.string())',
  arktype: ", as in .pipe(…).to('string')",
};

/** A warning for each route whose response has parts that the document describes as `{}`. */
export function undescribedOutput(compiledRoutes: readonly CompiledRoute[]): string[] {
  return documentedRoutes(compiledRoutes).flatMap(({ route, endpoint, failures }) => {
    const { returns, returnsByStatus = [], response, emits, sends } = endpoint;
    const outputs = [
      ...Object.entries(returns ? { returns } : { response, emits, sends }),
      ...[...returnsByStatus].map(([status, schema]) => [`returns[${status}]`, schema] as const),
      ...failures.map(({ name, payload }) => [`errors.${name}.payload`, payload] as const),
    ];
    return outputs.flatMap(([option, schema]) => {
      const warning = schema && warningFor(schema, option);
      return warning ? [`${describeRoute(route)}: ${warning}`] : [];
    });
  });
}

function warningFor(schema: StandardSchemaV1, option: string): string | undefined {
  const standard = schema['~standard'];
  if (!('jsonSchema' in standard)) {
    const fix =
      standard.vendor === 'valibot'
        ? 'Wrap it in toStandardJsonSchema()'
        : 'Use a schema that supports Standard JSON Schema';
    return `${option} has no JSON Schema, so it is described as {}. ${fix}.`;
  }
  const paths = undescribedFieldsIn(schema, option);
  if (paths.length === 0) return undefined;
  const subject = `${paths.join(', ')} ${paths.length > 1 ? 'are' : 'is'}`;
  return `${subject} described as {}. Add the type of the result${EXAMPLES[standard.vendor] ?? ''}.`;
}

/** The fields that have no type, except fields that are intended to allow anything. */
function undescribedFieldsIn(schema: StandardSchemaV1, option: string): string[] {
  if (schema['~standard'].vendor === 'zod') return untypedIn(zodOutputWithAnyTyped(schema), option);
  const intended = untypedIn(toJsonSchema(schema, 'input'), option);
  return untypedIn(toJsonSchema(schema, 'output'), option).filter((it) => !intended.includes(it));
}

function untypedIn(root: JsonSchema, option: string): string[] {
  const untyped = new Set<string>();
  const paths = new Map<JsonSchema, string>([[root, option]]);
  const add = (schemas: unknown, path: string): void => {
    for (const it of listOf(schemas)) if (isPlainObject(it) && !paths.has(it)) paths.set(it, path);
  };
  const definitions = new Map(
    Object.entries(root.$defs ?? {}).map(([id, it]) => [`#/$defs/${id}`, it as unknown]),
  );
  for (const [schema, path] of paths) {
    if (!TYPE_KEYWORDS.some((keyword) => keyword in schema)) untyped.add(path);
    for (const [key, field] of Object.entries(schema.properties ?? {})) {
      add(field, `${path}.${key}`);
    }
    for (const members of [schema.anyOf, schema.oneOf, schema.allOf]) add(members, path);
    for (const items of [schema.prefixItems, schema.items]) add(items, `${path}[]`);
    add(schema.additionalProperties, `${path}.*`);
    add(definitions.get(String(schema.$ref)), path);
  }
  return [...untyped];
}
