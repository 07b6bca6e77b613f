import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { Redirect } from '../../handlers/redirect.js';
import { statusText } from '../../http/http-error.js';
import { bareType, fullType, isJson, typeOfExtension } from '../../http/media-type.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import type { DocumentedRoute } from './documented-routes.js';
import { errorContent } from './error-bodies.js';
import { eitherContent } from './merge.js';
import type { Content, Response } from './types.js';

type Responses = Record<string, Response>;

const WITHOUT_BODY = [204, 205, 304];

export function responsesOf(documented: DocumentedRoute, components: Components): Responses {
  const { route, endpoint, failures, hints } = documented;
  const responses = handlerResponses(documented, components);
  for (const code of new Set(failures.map(({ status }) => status))) {
    const same = failures.filter(({ status }) => status === code);
    const own = responses[code];
    const titles = new Set([...(own ? [own.description] : []), ...same.map(({ title }) => title)]);
    responses[code] = {
      description: [...titles].join(', or '),
      content: eitherContent(own?.content, errorContent(route.errorFormat, same, components)),
    };
  }
  if (endpoint.handlesInvalid) {
    const description = responses[422]?.description ?? statusText(422);
    responses[422] = { description, content: { '*/*': {} } };
  }
  for (const [code, given] of Object.entries(hints.responses ?? {})) {
    const isNewError = /^[45]/.test(code) && given.content === undefined && !responses[code];
    responses[code] = {
      description: /^\d+$/.test(code) ? statusText(Number(code)) : 'Any other answer',
      content: isNewError ? errorContent(route.errorFormat, [], components) : undefined,
      ...responses[code],
      ...(components.describeWithin(given, 'output') as Partial<Response>),
    };
  }
  return responses;
}

/** What the handler sends when it does not throw. */
export function handlerResponses(
  { route, endpoint, hints }: DocumentedRoute,
  components: Components,
): Responses {
  const { status = 200, returns, returnsByStatus, emits, response } = endpoint;
  const one = (code: number, content?: () => Content | undefined): Responses => ({
    [code]: {
      description: statusText(code),
      content: WITHOUT_BODY.includes(code) ? undefined : content?.(),
    },
  });
  const checked = (schema: StandardSchemaV1) => (): Content | undefined =>
    contentOf(jsonTypesOf(route), schema, components);

  if (route.kind === 'websocket') return one(101);
  if (returns) return one(status, checked(returns));
  if (emits) {
    // A 204 tells a client not to connect again.
    return {
      ...one(204),
      ...one(status, () => eventContent(components.describe(emits, 'output'))),
    };
  }
  if (returnsByStatus) {
    return [...returnsByStatus].reduce<Responses>(
      (all, [code, schema]) => ({ ...all, ...one(code, schema ? checked(schema) : undefined) }),
      {},
    );
  }
  const written = Object.keys(hints.responses ?? {});
  const isGuess = route.kind !== 'redirect' && !(endpoint.status ?? response);
  if (isGuess && !written.includes('200') && written.some((it) => it.startsWith('2'))) return {};
  const code = route.kind === 'redirect' ? (route.target.subject as Redirect).status : status;
  const types = namedTypesOf(route) ?? (response ? ['application/json'] : []);
  return one(code, () => contentOf(types, response, components));
}

function contentOf(
  types: readonly string[],
  declared: StandardSchemaV1 | undefined,
  components: Components,
): Content | undefined {
  if (types.length === 0) return undefined;
  const schema = declared && components.describe(declared, 'output');
  return Object.fromEntries(types.map((type) => [type, isJson(bareType(type)) ? { schema } : {}]));
}

/** OpenAPI 3.1 cannot describe one event. The extension stands for the `itemSchema` of 3.2. */
function eventContent(contentSchema: JsonSchema): Content {
  const properties = {
    event: { type: 'string' },
    id: { type: 'string' },
    retry: { type: 'integer' },
    data: { type: 'string', contentMediaType: 'application/json', contentSchema },
  };
  return {
    'text/event-stream': {
      schema: { type: 'string' },
      'x-oai-itemSchema': { type: 'object', properties },
    },
  };
}

function namedTypesOf({ constraints }: Route): string[] | undefined {
  return (
    constraints.offers?.map((offer) => fullType(offer)) ??
    constraints.formats.at(-1)?.names.flatMap((name) => typeOfExtension(name) ?? [])
  );
}

function jsonTypesOf(route: Route): string[] {
  const json = namedTypesOf(route)?.filter((type) => isJson(bareType(type))) ?? [];
  return json.length > 0 ? json : ['application/json'];
}
