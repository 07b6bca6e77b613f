// Generates valid and invalid requests for an operation, from the OpenAPI document alone.
import fc from 'fast-check';
import { junk, resolve, valuesOf } from './values.js';

const MB = 1024 * 1024;
const PADDING = 'x'.repeat(1.1 * MB);
const DEEP_NAME = `a${'[a]'.repeat(100)}`;

/**
 * Arbitraries of requests, by what is wrong with them. The first is `valid`. `secrets` has the
 * values that no document can tell, by the name of a security scheme or a parameter.
 */
export function requestsOf(operation, document, secrets) {
  const valid = validRequests(operation, document, secrets);
  const changed = (arbitrary, change) =>
    fc.tuple(valid, arbitrary).map(([request, value]) => ({
      ...request,
      ...change(request, value),
    }));
  const withParam = (request, parameter, value) => ({
    params: [...request.params.filter((it) => it.name !== parameter.name), { ...parameter, value }],
  });
  const withField = (request, name, value) => ({ body: { ...request.body, [name]: value } });
  const kinds = { valid };

  for (const parameter of operation.parameters ?? []) {
    const set = (request, value) => withParam(request, parameter, value);
    if (parameter.in === 'path') {
      // An empty segment, or dots, would make it a request for another path.
      const segments = junk.map(textOf).filter((text) => !/^\.*$/.test(text));
      kinds[`junk in ${parameter.name}`] = changed(segments, set);
    } else {
      kinds[`junk in ${parameter.name}`] = changed(fc.option(junk, { nil: undefined }), set);
    }
  }
  if (operation.parameters?.some((it) => it.in === 'path')) {
    kinds['broken escape in the path'] = changed(fc.constant('%E0'), (_, pathSuffix) => ({
      pathSuffix,
    }));
  }
  kinds['unknown query'] = changed(fc.constantFrom('other', 'a[]', DEEP_NAME), (request, name) =>
    withParam(request, { in: 'query', name }, '1'),
  );

  if (operation.security?.length > 0) {
    kinds['no credentials'] = valid.map((request) => ({ ...request, credentials: [] }));
    kinds['wrong credentials'] = valid.map((request) => ({
      ...request,
      credentials: request.credentials.map((it) => ({ ...it, value: `${it.value}x` })),
    }));
  }

  const contents = Object.values(operation.requestBody?.content ?? {});
  if (contents.length === 0) return kinds;
  const fields = contents.flatMap(({ schema }) => fieldNames(schema, document));
  for (const name of new Set(fields)) {
    kinds[`junk in the field ${name}`] = changed(
      fc.option(junk, { nil: undefined }),
      (request, value) => withField(request, name, value),
    );
  }
  kinds['junk body'] = changed(junk, (_, value) => ({ raw: JSON.stringify(value) }));
  kinds['malformed body'] = changed(fc.constantFrom('{', '', Uint8Array.of(255)), (_, raw) => ({
    raw,
  }));
  kinds['no body'] = valid.map((request) => ({ ...request, type: undefined }));
  for (const type of ['text/csv', 'application/json; charset=unknown']) {
    kinds[`body of type ${type}`] = valid.map((request) => ({ ...request, type, raw: '{}' }));
  }
  kinds['large body'] = valid.map((request) =>
    request.type === 'multipart/form-data'
      ? { ...request, ...withField(request, 'padding', PADDING) }
      : { ...request, raw: PADDING },
  );
  if (operation.requestBody.content['multipart/form-data']) {
    for (const size of [0.7, 2]) {
      const large = new File([new Uint8Array(size * MB)], 'large');
      kinds[`file of ${size} MB`] = valid.map((request) => ({
        ...request,
        ...withField(request, 'large', large),
        type: 'multipart/form-data',
      }));
    }
  }
  return kinds;
}

function fieldNames(given, document) {
  const { properties = {}, anyOf, oneOf } = resolve(given, document);
  const members = anyOf ?? oneOf ?? [];
  return [...Object.keys(properties), ...members.flatMap((it) => fieldNames(it, document))];
}

function validRequests(operation, document, secrets) {
  const params = (operation.parameters ?? []).map((parameter) => {
    const values =
      parameter.name in secrets
        ? fc.constant(secrets[parameter.name])
        : valuesOf(parameter.schema, document, { plain: parameter.in !== 'query' });
    const sent = parameter.required ? values : fc.option(values, { nil: undefined, freq: 3 });
    return sent.map((value) => ({ in: parameter.in, name: parameter.name, value }));
  });
  const requirements = operation.security?.length > 0 ? operation.security : [{}];
  const credentials = requirements.map((requirement) =>
    Object.keys(requirement).map((name) =>
      credentialOf(document.components.securitySchemes[name], secrets[name]),
    ),
  );
  const bodies = Object.entries(operation.requestBody?.content ?? {}).map(([type, { schema }]) =>
    valuesOf(schema, document).map((body) => ({ type, body })),
  );
  // The document does not describe the errors that a client gets if it prefers text or HTML.
  const types = Object.values(operation.responses)
    .flatMap((response) => Object.keys(response.content ?? {}))
    .filter((type) => !['text/plain', 'text/html'].includes(type));
  return fc
    .record({
      params: fc.tuple(...params),
      credentials: fc.constantFrom(...credentials),
      accept: fc.constantFrom('*/*', [...new Set(types)].join(', ') || '*/*', types[0] ?? '*/*'),
      content: bodies.length > 0 ? fc.oneof(...bodies) : fc.constant({}),
    })
    .map(({ content, ...request }) => ({ ...request, ...content }));
}

function credentialOf(scheme, secret) {
  if (scheme.type === 'apiKey') return { in: scheme.in, name: scheme.name, value: secret };
  return { in: 'header', name: 'Authorization', value: `Bearer ${secret}` };
}

/** The URL's path and query, and the options for `fetch`. */
export function encode(template, { params, credentials, accept, pathSuffix = '', ...content }) {
  const headers = { accept };
  const query = new URLSearchParams();
  const cookies = [];
  let path = template;
  for (const { in: place, name, value } of [...params, ...credentials]) {
    if (value === undefined) continue;
    const escaped = encodeURIComponent(textOf(value));
    if (place === 'path') path = path.replace(`{${name}}`, () => escaped + pathSuffix);
    if (place === 'query') for (const pair of pairsOf(name, value)) query.append(...pair);
    if (place === 'header') headers[name] = textOf(value).replace(/[^ -~]/g, '?');
    if (place === 'cookie') cookies.push(`${name}=${escaped}`);
  }
  if (cookies.length > 0) headers.cookie = cookies.join('; ');
  const body = content.type && bodyOf(content);
  if (content.type && !(body instanceof FormData)) headers['content-type'] = content.type;
  return { target: query.size > 0 ? `${path}?${query}` : path, headers, body };
}

function bodyOf({ type, body, raw }) {
  if (raw !== undefined) return raw;
  if (type === 'application/json') return JSON.stringify(body);
  const form = type === 'multipart/form-data' ? new FormData() : new URLSearchParams();
  for (const [name, value] of Object.entries(body)) {
    for (const pair of pairsOf(name, value)) form.append(...pair);
  }
  return form;
}

/** OpenAPI's `form` style for arrays, and `deepObject` for objects. */
function pairsOf(name, value) {
  if (value === undefined) return [];
  if (value instanceof File) return [[name, value]];
  if (Array.isArray(value)) return value.flatMap((item) => pairsOf(name, item));
  if (typeof value !== 'object' || value === null) return [[name, String(value)]];
  return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}[${key}]`, item));
}

function textOf(value) {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
