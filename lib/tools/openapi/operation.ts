import { capturesOf } from '../../route/constraints/host.js';
import type { Route } from '../../route/route.js';
import type { Components } from './components.js';
import type { DocumentedRoute } from './documented-routes.js';
import { parametersOf } from './parameters.js';
import { requestBodyOf } from './request-body.js';
import { responsesOf } from './responses.js';
import { securityOf } from './security.js';
import type { Operation } from './types.js';

/** `pathParams` maps the route's param names to the names in the document's path. */
export function operationOf(
  documented: DocumentedRoute,
  pathParams: ReadonlyMap<string, string>,
  components: Components,
): Operation {
  const { route, endpoint, hints } = documented;
  const { summary = endpoint.summary, description, tags, deprecated } = hints;
  const servers = serversOf(route);
  const parameters = parametersOf(documented, pathParams, components);
  return {
    summary,
    description,
    tags,
    deprecated,
    security: securityOf(documented),
    externalDocs: hints.externalDocs,
    servers: servers.length > 0 ? servers : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: requestBodyOf(route, endpoint, hints, components),
    responses: responsesOf(documented, components),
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
