import { types } from 'node:util';
import { listOf } from '../../base/objects.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { HeadSchemas } from '../../handlers/endpoint/params.js';
import { EXPIRES, SIGNATURE } from '../../helpers/signer.js';
import { anchor } from '../../route/constraints/param.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import type { DocumentedRoute } from './documented-routes.js';
import { branchesOf, type Field, fieldsOf, fieldsOfAll, styleOf } from './fields.js';
import type { Parameter } from './types.js';

// OpenAPI ignores these as parameters: it has `content` and `security` for them.
const IGNORED_HEADERS = /^(?:accept|content-type|authorization)$/i;

/** `pathParams` maps the route's param names to the names in the document's path. */
export function parametersOf(
  { route, guards, endpoint, hints: { parameters: written = [] } }: DocumentedRoute,
  pathParams: ReadonlyMap<string, string>,
  components: Components,
): Parameter[] {
  const describe = (part: keyof HeadSchemas): JsonSchema[] =>
    [...guards, endpoint].flatMap(({ params }) =>
      params?.[part] ? [components.describe(params[part], 'input')] : [],
    );
  const pathFields = fieldsOfAll(describe('path'), components);
  const found = [
    ...[...pathParams].map(([own, name]) => {
      const schema = pathFields.find((it) => it.name === own)?.schema;
      return parameterOf('path', {
        name,
        required: true,
        schema: schema ?? constraintSchema(route, own),
      });
    }),
    ...queryParameters(describe('query'), components),
    ...signatureParameters(route),
    ...headerParameters(describe('headers'), components),
    ...fieldsOfAll(describe('cookies'), components).map((field) => parameterOf('cookie', field)),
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

/** Two parameters have the same key if OpenAPI treats them as the same parameter. */
export function parameterKey({ name, in: place }: Parameter): string {
  return `${place} ${place === 'header' ? name.toLowerCase() : name}`;
}

function queryParameters(schemas: readonly JsonSchema[], components: Components): Parameter[] {
  const isRecord = (schema: JsonSchema): boolean =>
    fieldsOf(schema, components).length === 0 &&
    branchesOf(schema, components).some((it) => it.additionalProperties);
  const named = fieldsOfAll(schemas, components).map((field) => ({
    ...parameterOf('query', field),
    ...styleOf(field.schema, components),
  }));
  const schema = schemas.findLast(isRecord);
  if (schema === undefined) return named;
  // An exploded object allows keys with any name. The name `query` itself is never sent.
  return [...named, { name: 'query', in: 'query', style: 'form', explode: true, schema }];
}

function headerParameters(schemas: readonly JsonSchema[], components: Components): Parameter[] {
  const fields = schemas.flatMap((schema) => fieldsOf(schema, components));
  // A guard and an endpoint may write one header in different case.
  const respelled = fields.map(({ name: own, required, schema }) => {
    const name = fields.find((it) => it.name.toLowerCase() === own.toLowerCase())?.name ?? own;
    return { properties: { [name]: schema }, required: required ? [name] : [] };
  });
  return fieldsOfAll(respelled, components)
    .filter(({ name }) => !IGNORED_HEADERS.test(name))
    .map((field) => parameterOf('header', field));
}

function signatureParameters({ signed }: Route): Parameter[] {
  const names = signed ? [...(signed.expiresIn === undefined ? [] : [EXPIRES]), SIGNATURE] : [];
  const schema = { type: 'string', description: 'As it stands in the signed link' };
  return names.map((name) => parameterOf('query', { name, required: true, schema }));
}

function parameterOf(place: string, { name, required, schema }: Field): Parameter {
  // Documentation viewers read these keys from the parameter, not from its schema.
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
