import { titleize } from '../../base/strings.js';
import { listErrors } from '../../handlers/endpoint/declared-errors.js';
import type { EndpointDescription } from '../../handlers/endpoint/description.js';
import type { Redirect } from '../../handlers/redirect.js';
import { statusText } from '../../http/http-error.js';
import { bareType, fullType, isJson, typeOfExtension } from '../../http/media-type.js';
import type { OpenApiHints } from '../../route/openapi-hints.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import type { Content, Response } from './types.js';

type Responses = Record<string, Response>;

const WITHOUT_BODY = [204, 205, 304];

export function responsesOf(
  route: Route,
  described: EndpointDescription,
  { responses: written = {} }: OpenApiHints,
  components: Components,
): Responses {
  const { status, returns, response } = described;
  const isGuess = route.kind !== 'redirect' && !(status ?? returns ?? response);
  const isCorrected = !written[200] && Object.keys(written).some((code) => code.startsWith('2'));
  const responses = {
    ...(isGuess && isCorrected ? {} : successOf(route, described, components)),
    ...failuresOf(route, described, components),
  };
  for (const [code, given] of Object.entries(written)) {
    const isFailure = /^[45]/.test(code) && given.content === undefined;
    responses[code] = {
      description: /^\d+$/.test(code) ? statusText(Number(code)) : 'Any other answer',
      content: isFailure ? errorContent(components) : undefined,
      ...responses[code],
      ...(components.describeWithin(given, 'output') as Partial<Response>),
    };
  }
  return responses;
}

function successOf(
  route: Route,
  described: EndpointDescription,
  components: Components,
): Responses {
  const { status = 200, returns, response = returns } = described;
  const code = route.kind === 'redirect' ? (route.target.subject as Redirect).status : status;
  const description = statusText(code);
  const sent = WITHOUT_BODY.includes(code) ? [] : typesSent(route, described);
  if (sent.length === 0) return { [code]: { description } };
  const schema = response && components.describe(returns ?? response, 'output');
  const content = sent.map((type) => [type, isJson(bareType(type)) ? { schema } : {}] as const);
  return { [code]: { description, content: Object.fromEntries(content) } };
}

function typesSent({ constraints }: Route, { returns, response }: EndpointDescription): string[] {
  const named =
    constraints.offers?.map((offer) => fullType(offer)) ??
    constraints.formats.at(-1)?.names.flatMap((name) => typeOfExtension(name) ?? []);
  if (!returns) return named ?? (response ? ['application/json'] : []);
  const json = named?.filter((type) => isJson(bareType(type))) ?? [];
  return json.length > 0 ? json : ['application/json'];
}

function failuresOf(
  { signed }: Route,
  { params = {}, errors = {} }: EndpointDescription,
  components: Components,
): Responses {
  const own = [
    ...(Object.keys(params).length > 0 ? [400] : []),
    ...(signed ? [403] : []),
    ...((params.json ?? params.form) ? [413, 415] : []),
  ];
  const failures = [
    ...own.map((code) => [statusText(code), code] as const),
    ...listErrors(errors)
      .filter(({ status }) => status < 600)
      .map(({ name, status }) => [titleize(name), status] as const),
  ];
  const responses: Responses = {};
  for (const [name, code] of failures) {
    const description = responses[code] ? `${responses[code].description}, or ${name}` : name;
    responses[code] = { description, content: errorContent(components) };
  }
  return responses;
}

function errorContent(components: Components): Content {
  return { 'application/json': { schema: components.error() } };
}
