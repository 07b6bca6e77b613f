import { types } from 'node:util';
import { listOf } from '../../base/objects.js';
import { titleize } from '../../base/strings.js';
import { descriptionOf, type EndpointDescription } from '../../handlers/endpoint/description.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { Redirect } from '../../handlers/redirect.js';
import { BODY_TYPES } from '../../http/body/read.js';
import { statusText } from '../../http/http-error.js';
import { isJson, typeOfExtension } from '../../http/media-type.js';
import { capturesOf } from '../../route/constraints/host.js';
import { anchor } from '../../route/constraints/param.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';

type Content = Record<string, { schema?: JsonSchema }>;

interface Response {
  description: string;
  content?: Content;
}

export interface Operation {
  operationId?: string;
  summary?: string;
  servers?: object[];
  parameters?: object[];
  requestBody?: { required?: boolean; content: Content };
  responses: Record<string, Response>;
}

/** `pathParams` maps the route's names to those that the document's path uses. */
export function operationOf(
  route: Route,
  pathParams: ReadonlyMap<string, string>,
  components: Components,
): Operation {
  const described = descriptionOf(route.target.subject) ?? {};
  const [pathFields, queryFields] = [described.params?.path, described.params?.query].map((it) =>
    components.fieldsOf(it),
  );
  const parameters = [
    ...[...pathParams].map(([own, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: pathFields?.properties?.[own] ?? constraintSchema(route, own),
    })),
    ...Object.entries(queryFields?.properties ?? {}).map(([name, schema]) => ({
      name,
      in: 'query',
      required: queryFields?.required?.includes(name) ?? false,
      ...(schema.type === 'object' && { style: 'deepObject', explode: true }),
      schema,
    })),
  ];
  const servers = serversOf(route);
  const requestBody = requestBodyOf(route, described, components);
  return {
    ...(described.summary !== undefined && { summary: described.summary }),
    ...(servers.length > 0 && { servers }),
    ...(parameters.length > 0 && { parameters }),
    ...(requestBody && { requestBody }),
    responses: { ...successOf(route, described, components), ...failuresOf(described, components) },
  };
}

function constraintSchema({ constraints }: Route, param: string): JsonSchema {
  const rule = constraints.params.findLast(({ name }) => name === param)?.rule;
  if (rule === undefined || typeof rule === 'function') return { type: 'string' };
  if (!types.isRegExp(rule)) return { type: 'string', enum: listOf(rule) };
  // JSON Schema's patterns have no flags.
  return rule.ignoreCase ? { type: 'string' } : { type: 'string', pattern: anchor(rule).source };
}

function serversOf({ constraints }: Route): object[] {
  const innermost = constraints.hosts.at(-1);
  return (innermost?.templates ?? []).map((template) => {
    const domain = innermost?.part === 'subdomain' ? [':domain'] : [];
    const labels = [...template.labels, ...domain];
    const variables = capturesOf({ labels, port: '' }).map(
      (name) => [name, { default: name === 'domain' ? 'example.com' : name }] as const,
    );
    const host = labels.map((label) => label.replace(/^:(.*)/, '{$1}')).join('.');
    return {
      url: `//${host}${template.port && `:${template.port}`}`,
      variables: Object.fromEntries(variables),
    };
  });
}

function requestBodyOf(
  route: Route,
  { params }: EndpointDescription,
  components: Components,
): Operation['requestBody'] {
  const content: Content = {};
  for (const kind of ['json', 'form'] as const) {
    const schema = params?.[kind];
    if (schema) content[BODY_TYPES[kind]] = { schema: components.describe(schema, 'input') };
  }
  if (Object.keys(content).length > 0) return { required: true, content };
  const allowed = route.constraints.contentTypes.at(-1)?.types;
  const takesBody = route.methods.some((method) => ['POST', 'PUT', 'PATCH'].includes(method));
  return allowed && takesBody
    ? { content: Object.fromEntries(allowed.map((type) => [type, {}])) }
    : undefined;
}

function successOf(
  route: Route,
  { status = 200, response }: EndpointDescription,
  components: Components,
): Record<string, Response> {
  const code = route.kind === 'redirect' ? (route.target.subject as Redirect).status : status;
  const { offers, formats } = route.constraints;
  const named =
    offers?.map(({ type }) => type) ??
    formats.at(-1)?.names.flatMap((name) => typeOfExtension(name) ?? []);
  const sent = code === 204 ? [] : (named ?? (response ? ['application/json'] : []));
  const schema = response && components.describe(response, 'output');
  const content = Object.fromEntries(
    sent.map((type) => [type, schema && isJson(type) ? { schema } : {}]),
  );
  return { [code]: { description: statusText(code), ...(sent.length > 0 && { content }) } };
}

function failuresOf(
  { params = {}, errors = {} }: EndpointDescription,
  components: Components,
): Record<string, Response> {
  const own = [
    ...(Object.keys(params).length > 0 ? [400] : []),
    ...((params.json ?? params.form) ? [413, 415] : []),
  ];
  const failures = [
    ...own.map((code) => [statusText(code), code] as const),
    ...Object.entries(errors)
      .filter(([, code]) => code < 600)
      .map(([name, code]) => [titleize(name), code] as const),
  ];
  const responses: Record<string, Response> = {};
  for (const [name, code] of failures) {
    const description = responses[code] ? `${responses[code].description}, or ${name}` : name;
    responses[code] = {
      description,
      content: { 'application/json': { schema: components.error() } },
    };
  }
  return responses;
}

/** Adds what another route on the same path and method takes and sends. */
export function mergeOperation(operation: Operation, other: Operation): void {
  if (other.requestBody) {
    operation.requestBody = {
      ...other.requestBody,
      ...operation.requestBody,
      content: { ...other.requestBody.content, ...operation.requestBody?.content },
    };
  }
  for (const [code, response] of Object.entries(other.responses)) {
    const own = (operation.responses[code] ??= response);
    if (response.content) own.content = { ...response.content, ...own.content };
  }
  if (operation.servers && other.servers) operation.servers.push(...other.servers);
  else delete operation.servers;
}
