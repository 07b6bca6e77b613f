import type { Security } from '../../route/openapi-hints.js';
import { distinct } from './fields.js';
import { parameterKey } from './parameters.js';
import type { Content, Operation, Parameter, RequestBody } from './types.js';

/**
 * Merges the operations of two routes with the same path and method. The result accepts and sends
 * what either route does. For other keys, the first route wins. `security` is the document's
 * default.
 */
export function mergeOperations(first: Operation, other: Operation, security: Security): Operation {
  const responses = { ...other.responses, ...first.responses };
  for (const [code, response] of Object.entries(first.responses)) {
    const content = other.responses[code]?.content;
    if (!content) continue;
    const isError = /^[45]/.test(code);
    responses[code] = {
      ...response,
      content: isError
        ? eitherContent(response.content, content)
        : { ...content, ...response.content },
    };
  }
  const stated = Object.entries(first).filter(([, value]) => value !== undefined);
  return {
    ...other,
    ...Object.fromEntries(stated),
    tags: (first.tags ?? other.tags) && distinct([...(first.tags ?? []), ...(other.tags ?? [])]),
    deprecated: first.deprecated && other.deprecated,
    security:
      (first.security ?? other.security) &&
      eitherSecurity(first.security ?? security, other.security ?? security),
    servers: first.servers && other.servers && distinct([...first.servers, ...other.servers]),
    parameters: eitherParameters(first, other),
    requestBody: eitherBody(first.requestBody, other.requestBody),
    responses,
  };
}

/** If both contents have a media type, its body may match either schema. */
export function eitherContent(first: Content | undefined, other: Content): Content {
  const content = { ...other, ...first };
  for (const [type, { schema }] of Object.entries(first ?? {})) {
    if (!other[type]) continue;
    const anyOf = distinct([schema ?? {}, other[type].schema ?? {}]);
    if (anyOf.length > 1) content[type] = { ...content[type], schema: { anyOf } };
  }
  return content;
}

function eitherSecurity(...lists: Security[]): Security {
  if (lists.every((list) => list.length === 0)) return [];
  // In an array with other entries, `{}` means that signing in is optional.
  return distinct(lists.flatMap((list) => (list.length > 0 ? list : [{}])));
}

function eitherParameters(...operations: Operation[]): Parameter[] | undefined {
  const all = operations.flatMap(({ parameters = [] }) => parameters as Parameter[]);
  const merged = all.flatMap((parameter) => {
    const same = all.filter((it) => parameterKey(it) === parameterKey(parameter));
    const required = same.filter((it) => it.required).length === operations.length;
    return same[0] === parameter ? [{ ...parameter, required }] : [];
  });
  return merged.length > 0 ? merged : undefined;
}

function eitherBody(first?: RequestBody, other?: RequestBody): RequestBody | undefined {
  if (!first || !other) return first ?? other;
  return {
    ...other,
    ...first,
    required: (first.required ?? other.required) && (other.required ?? true),
    content: { ...other.content, ...first.content },
  };
}
