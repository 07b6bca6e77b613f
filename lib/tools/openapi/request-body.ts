import { OrionError } from '../../base/orion-error.js';
import type { EndpointDescription } from '../../handlers/endpoint/description.js';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import { BODY_TYPES, MULTIPART } from '../../http/body/read.js';
import { bareType, isJson, rangeIncludes } from '../../http/media-type.js';
import type { OpenApiHints } from '../../route/openapi-hints.js';
import { describeRoute, type Route } from '../../route/route.js';
import type { Components } from './components.js';
import { accepts } from './convert.js';
import { fieldsOf, styleOf, valuesOf } from './fields.js';
import type { Content, Encoding, RequestBody } from './types.js';

export function requestBodyOf(
  route: Route,
  described: EndpointDescription,
  { requestBody: written }: OpenApiHints,
  components: Components,
): RequestBody | undefined {
  const allowed = route.constraints.contentTypes.at(-1)?.types;
  const takesBody = route.methods.some((method) => ['POST', 'PUT', 'PATCH'].includes(method));
  const found =
    bodyOfEndpoint(described, allowed ?? [], components) ??
    (allowed && takesBody
      ? { content: Object.fromEntries(allowed.map((type) => [type, {}])) }
      : undefined);
  if (!written || !(found ?? takesBody)) return found;
  const { content, ...rest } = {
    ...found,
    ...(components.describeWithin(written, 'input') as Partial<RequestBody>),
  };
  if (content) return { ...rest, content };
  throw new OrionError(`The requestBody of ${describeRoute(route)} needs the key 'content'.`);
}

function bodyOfEndpoint(
  { params: { json, form } = {} }: EndpointDescription,
  allowed: readonly string[],
  components: Components,
): RequestBody | undefined {
  const first = json ?? form;
  if (!first) return undefined;
  return {
    // An endpoint tries a missing body as `undefined`, and then as an empty object.
    required: !accepts(first, undefined) && !accepts(first, {}),
    content: {
      ...(json && jsonContent(components.describe(json, 'input'), allowed)),
      ...(form && formContent(components.describe(form, 'input'), allowed, components)),
    },
  };
}

function jsonContent(schema: JsonSchema, allowed: readonly string[]): Content {
  const named = allowed.filter((type) => isJson(bareType(type)));
  const types = named.length > 0 ? named : [BODY_TYPES.json];
  return Object.fromEntries(types.map((type) => [type, { schema }]));
}

function formContent(
  schema: JsonSchema,
  allowed: readonly string[],
  components: Components,
): Content {
  const encodings = fieldsOf(schema, components).flatMap(({ name, schema: field }) => {
    const encoding = fileEncoding(field, components) ?? styleOf(field, components);
    return encoding ? [[name, encoding] as const] : [];
  });
  const allows = (type: string): boolean =>
    allowed.some((range) => rangeIncludes(bareType(range), type));
  const isMultipart =
    containsFile(schema, components) || (allows(MULTIPART) && !allows(BODY_TYPES.form));
  const encoding = encodings.length > 0 ? Object.fromEntries(encodings) : undefined;
  return { [isMultipart ? MULTIPART : BODY_TYPES.form]: { schema, encoding } };
}

function fileEncoding(field: JsonSchema, components: Components): Encoding | undefined {
  const values = valuesOf(field, components);
  if (!values.some(isFile)) return undefined;
  const types = new Set(values.flatMap(({ contentMediaType }) => contentMediaType ?? []));
  return { contentType: [...types].join(', ') || 'application/octet-stream' };
}

/** Whether the schema has a file, at any depth. */
function containsFile(schema: JsonSchema, components: Components): boolean {
  const found = new Set([schema]);
  for (const value of found) {
    const { properties = {}, additionalProperties = {} } = value;
    const inner = [...Object.values(properties), additionalProperties as JsonSchema];
    for (const next of [...valuesOf(value, components), ...inner]) {
      if (Object.keys(next).length > 0) found.add(next);
    }
  }
  return [...found].some(isFile);
}

function isFile({ format }: JsonSchema): boolean {
  return format === 'binary';
}
