import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Route } from '../../route/route.js';
import { type DocumentedRoute, documentedRoutes } from '../openapi/documented-routes.js';
import { type Name, nameRoutes } from './names.mjs';

/** A route that gets a function. */
export interface Entry {
  readonly documented: DocumentedRoute;
  readonly name: Name;
  /** The methods that a call may use, with the default first. A websocket has `WS`. */
  readonly methods: readonly [string, ...string[]];
}

export interface Selection {
  /** In the order of their names, so that moving a route changes nothing. */
  readonly entries: readonly Entry[];
  /** The routes that cannot be told apart by a name. */
  readonly unnamed: readonly Route[];
}

/** The documented routes, except signed routes and redirects. */
export function selectRoutes(compiledRoutes: readonly CompiledRoute[]): Selection {
  const callable = documentedRoutes(compiledRoutes).flatMap((documented) => {
    const { signed, kind } = documented.route;
    const [method, ...others] = signed || kind === 'redirect' ? [] : methodsOf(documented);
    return method ? [{ documented, methods: [method, ...others] as const }] : [];
  });
  const names = nameRoutes(new Map(callable.map((it) => [it.documented, it.methods[0]])));
  const entries = callable.flatMap((it) => {
    const name = names.get(it.documented);
    return name ? [{ ...it, name }] : [];
  });
  return {
    entries: entries.sort((a, b) => (a.name.join('\0') < b.name.join('\0') ? -1 : 1)),
    unnamed: callable.filter((it) => !names.has(it.documented)).map((it) => it.documented.route),
  };
}

function methodsOf({ route, endpoint: { params } }: DocumentedRoute): string[] {
  if (route.kind === 'websocket') return ['WS'];
  const writing = ['POST', 'PATCH', 'PUT', 'DELETE'];
  const order = (params?.json ?? params?.form) ? [...writing, 'GET'] : ['GET', ...writing];
  const usual = order.filter((method) => route.methods.includes(method));
  return usual.length > 0 ? usual : ['OPTIONS', 'HEAD'].filter((it) => route.methods.includes(it));
}
