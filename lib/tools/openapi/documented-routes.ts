import {
  descriptionOf,
  type EndpointDescription,
  type GuardDescription,
  guardsOf,
} from '../../handlers/endpoint/description.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { MergedHints, OpenApiHints } from '../../route/openapi-hints.js';
import type { Route } from '../../route/route.js';
import { type Failure, failuresOf } from './failures.js';
import { type Template, templatesOf } from './templates.js';

/** Everything that a route declares. The OpenAPI document and the client are both made from it. */
export interface DocumentedRoute {
  readonly route: Route;
  readonly compiled: CompiledRoute;
  /** In lower case. */
  readonly methods: readonly string[];
  readonly templates: readonly Template[];
  readonly guards: readonly GuardDescription[];
  /** What the endpoint or channel declares. It is empty for a plain handler. */
  readonly endpoint: EndpointDescription;
  readonly failures: readonly Failure[];
  readonly hints: OpenApiHints;
  /** The `operationId` of a block with several routes. It is used as a prefix. */
  readonly idPrefix: string | undefined;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export function documentedRoutes(compiledRoutes: readonly CompiledRoute[]): DocumentedRoute[] {
  const shown = compiledRoutes.filter(
    ({ route }) => route.openapi !== false && methodsOf(route).length > 0,
  );
  // A socket in the same block does not change the id of an HTTP route.
  const sharedByAll = sharedMarks(shown);
  const sharedByHttp = sharedMarks(shown.filter((it) => !isSocket(it)));
  return shown.map((compiled) => {
    const { route } = compiled;
    const shared = isSocket(compiled) ? sharedByAll : sharedByHttp;
    const { marks, ...hints } = hintsOf(route);
    const guards = guardsOf(route);
    const endpoint = descriptionOf(route.target.subject) ?? {};
    const idPrefix = shared.has(marks?.operationId) ? hints.operationId : undefined;
    if (idPrefix !== undefined) delete hints.operationId;
    // An endpoint's own summary overrides a summary that several routes share.
    if (shared.has(marks?.summary)) hints.summary = endpoint.summary ?? hints.summary;
    return {
      route,
      compiled,
      methods: methodsOf(route),
      templates: templatesOf(compiled),
      guards,
      endpoint,
      failures: failuresOf(route, guards, endpoint),
      hints,
      idPrefix,
    };
  });
}

export function isSocket({ route }: { route: Route }): boolean {
  return route.kind === 'websocket';
}

function sharedMarks(routes: readonly CompiledRoute[]): Set<symbol | undefined> {
  const [seen, shared] = [new Set<symbol>(), new Set<symbol | undefined>()];
  for (const { route } of routes) {
    for (const mark of Object.values(hintsOf(route).marks ?? {})) {
      if (mark) (seen.has(mark) ? shared : seen).add(mark);
    }
  }
  return shared;
}

function hintsOf({ openapi }: Route): MergedHints {
  return openapi || {};
}

function methodsOf({ kind, methods }: Route): string[] {
  if (kind === 'redirect' || kind === 'websocket') return ['get'];
  return kind === 'http' ? METHODS.filter((method) => methods.includes(method.toUpperCase())) : [];
}
