import { descriptionOf } from '../../handlers/endpoint/description.js';
import { capturesOf } from '../../route/constraints/host.js';
import type { OpenApiHints } from '../../route/openapi-hints.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import { parametersOf } from './parameters.js';
import { requestBodyOf } from './request-body.js';
import { responsesOf } from './responses.js';
import type { Operation } from './types.js';

/** `pathParams` maps the route's names to those that the document's path uses. */
export function operationOf(
  route: Route,
  hints: OpenApiHints,
  pathParams: ReadonlyMap<string, string>,
  components: Components,
): Operation {
  const described = descriptionOf(route.target.subject) ?? {};
  const { summary = described.summary, description, tags, deprecated, security } = hints;
  const servers = serversOf(route);
  const parameters = parametersOf(route, described, hints, pathParams, components);
  return {
    summary,
    description,
    tags,
    deprecated,
    security,
    externalDocs: hints.externalDocs,
    servers: servers.length > 0 ? servers : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: requestBodyOf(route, described, hints, components),
    responses: responsesOf(route, described, hints, components),
    ...Object.fromEntries(Object.entries(hints).filter(([key]) => key.startsWith('x-'))),
  };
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
