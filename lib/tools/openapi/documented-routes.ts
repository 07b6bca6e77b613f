import { descriptionOf } from '../../handlers/endpoint/description.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { MergedHints, OpenApiHints } from '../../route/openapi-hints.js';
import type { Route } from '../../route/route.js';
import { type Template, templatesOf } from './templates.js';

/** A route that the document describes. */
export interface DocumentedRoute {
  readonly route: Route;
  readonly methods: readonly string[];
  readonly templates: readonly Template[];
  readonly hints: OpenApiHints;
  /** In place of an `operationId` that came from a block around several routes. */
  readonly idPrefix: string | undefined;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export function documentedRoutes(compiledRoutes: readonly CompiledRoute[]): DocumentedRoute[] {
  const shown = compiledRoutes.filter(
    ({ route }) => route.openapi !== false && methodsOf(route).length > 0,
  );
  const [seen, shared] = [new Set<symbol>(), new Set<symbol | undefined>()];
  for (const { route } of shown) {
    for (const mark of Object.values(hintsOf(route).marks ?? {})) {
      if (mark) (seen.has(mark) ? shared : seen).add(mark);
    }
  }
  return shown.map((compiled) => {
    const { route } = compiled;
    const { marks, ...hints } = hintsOf(route);
    const idPrefix = shared.has(marks?.operationId) ? hints.operationId : undefined;
    if (idPrefix !== undefined) delete hints.operationId;
    // What is said of many routes gives way to what an endpoint says of itself.
    if (shared.has(marks?.summary)) {
      hints.summary = descriptionOf(route.target.subject)?.summary ?? hints.summary;
    }
    return { route, methods: methodsOf(route), templates: templatesOf(compiled), hints, idPrefix };
  });
}

function hintsOf({ openapi }: Route): MergedHints {
  return openapi || {};
}

function methodsOf({ kind, methods }: Route): string[] {
  if (kind === 'redirect') return ['get'];
  return kind === 'http' ? METHODS.filter((method) => methods.includes(method.toUpperCase())) : [];
}
