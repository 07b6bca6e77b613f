import { types } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { listOf } from '../../base/objects.js';
import type { EndpointDescription } from '../../handlers/endpoint/description.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import { EXPIRES, SIGNATURE } from '../../helpers/signer.js';
import { anchor } from '../../route/constraints/param.js';
import type { OpenApiHints } from '../../route/openapi-hints.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import { branchesOf, type Field, fieldsOf, styleOf } from './fields.js';
import type { Parameter } from './types.js';

// OpenAPI ignores these as parameters: it has `content` and `security` for them.
const IGNORED_HEADERS = /^(?:accept|content-type|authorization)$/i;

/** `pathParams` maps the route's names to those that the document's path uses. */
export function parametersOf(
  route: Route,
  { params = {} }: EndpointDescription,
  { parameters: written = [] }: OpenApiHints,
  pathParams: ReadonlyMap<string, string>,
  components: Components,
): Parameter[] {
  const describe = (schema: StandardSchemaV1 | undefined): JsonSchema =>
    schema ? components.describe(schema, 'input') : {};
  const pathFields = fieldsOf(describe(params.path), components);
  const found = [
    ...[...pathParams].map(([own, name]) => {
      const schema = pathFields.find((it) => it.name === own)?.schema;
      return parameterOf('path', {
        name,
        required: true,
        schema: schema ?? constraintSchema(route, own),
      });
    }),
    ...queryParameters(describe(params.query), components),
    ...signatureParameters(route),
    ...fieldsOf(describe(params.headers), components)
      .filter(({ name }) => !IGNORED_HEADERS.test(name))
      .map((field) => parameterOf('header', field)),
  ];

  const byKey = new Map(found.map((parameter) => [parameterKey(parameter), parameter]));
  for (const given of components.describeWithin(written, 'input') as Parameter[]) {
    // A scope may describe a param that only some of its paths have.
    const name = given.in === 'path' ? pathParams.get(given.name) : given.name;
    if (name === undefined) continue;
    const key = parameterKey({ ...given, name });
    const parameter = { ...byKey.get(key), ...given, name };
    byKey.set(key, {
      ...parameter,
      schema: 'content' in parameter ? undefined : (parameter.schema ?? { type: 'string' }),
    });
  }
  return [...byKey.values()];
}

/** Equal for parameters that OpenAPI takes for the same. */
export function parameterKey({ name, in: place }: Parameter): string {
  return `${place} ${place === 'header' ? name.toLowerCase() : name}`;
}

function queryParameters(query: JsonSchema, components: Components): Parameter[] {
  const fields = fieldsOf(query, components);
  const isRecord = branchesOf(query, components).some((it) => it.additionalProperties);
  if (fields.length === 0 && isRecord) {
    // An exploded object stands for keys of any name, and its own is never sent.
    return [{ name: 'query', in: 'query', style: 'form', explode: true, schema: query }];
  }
  return fields.map((field) => ({
    ...parameterOf('query', field),
    ...styleOf(field.schema, components),
  }));
}

function signatureParameters({ signed }: Route): Parameter[] {
  const names = signed ? [...(signed.expiresIn === undefined ? [] : [EXPIRES]), SIGNATURE] : [];
  const schema = { type: 'string', description: 'As it stands in the signed link' };
  return names.map((name) => parameterOf('query', { name, required: true, schema }));
}

function parameterOf(place: string, { name, required, schema }: Field): Parameter {
  // Reference pages look for these on the parameter, and not in its schema.
  const { description, deprecated } = schema as Pick<Parameter, 'description' | 'deprecated'>;
  return { name, in: place, description, required, deprecated, schema };
}

function constraintSchema({ constraints }: Route, param: string): JsonSchema {
  const rule = constraints.params.findLast(({ name }) => name === param)?.rule;
  if (rule === undefined || typeof rule === 'function') return { type: 'string' };
  if (!types.isRegExp(rule)) return { type: 'string', enum: listOf(rule) };
  // JSON Schema's patterns have no flags.
  return rule.ignoreCase ? { type: 'string' } : { type: 'string', pattern: anchor(rule).source };
}
