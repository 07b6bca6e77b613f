import type { IncomingHttpHeaders } from 'node:http';
import { parseHost, subdomainOf } from '../../http/host.js';
import { decodeParam, pathOf } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { checkParams } from '../../matching/match-route.js';
import { withoutTrailingSlash } from '../../route/pattern.js';
import type { Route } from '../../route/route.js';
import { type Internals, internalsOf } from '../../tools/internals.js';

const MAX_MOUNT_DEPTH = 8;
const DEFAULT_SUBDOMAIN_OFFSET = 2;

/**
 * A route that may match a request. This is an estimate, made before the app has seen the request.
 */
export interface Candidate {
  readonly compiled: CompiledRoute;
  /** False if the route fits only under an unknown prefix, or only with other host settings. */
  readonly isLikely: boolean;
}

export type CandidateFinder = (url: string, headers: IncomingHttpHeaders) => Candidate[];

/** Finds the routes of one kind. `prefix` is where the app has mounted the router, if that is known. */
export function candidateFinder(
  internals: Internals,
  isWanted: (route: Route) => boolean,
  prefix: string | undefined,
): CandidateFinder {
  const routesAt = routeFinder(internals, isWanted);
  const known = withoutTrailingSlash(pathOf(prefix ?? '')).toLowerCase();
  return (url, headers) => {
    const path = pathOf(url);
    const isInside = `${path.toLowerCase()}/`.startsWith(`${known}/`);
    const direct = isInside ? routesAt(path.slice(known.length) || '/') : [];
    const tails = prefix === undefined ? tailsOf(path) : [];
    return [
      ...direct.map((compiled) => ({ compiled, isLikely: fitsHost(compiled.route, headers) })),
      // Behind an unknown prefix, a route that starts with a param would fit every path.
      ...tails
        .flatMap(routesAt)
        .filter(({ route }) => /^\/[^:*{]/.test(route.path))
        .map((compiled) => ({ compiled, isLikely: false })),
    ];
  };
}

/** Finds routes by their path and param constraints, including routes in mounted routers. */
function routeFinder(
  { matcher }: Internals,
  isWanted: (route: Route) => boolean,
): (path: string) => CompiledRoute[] {
  const finders = matcher.compiledRoutes.flatMap((compiled) => {
    const { target, pattern } = compiled.route;
    const mounted = internalsOf(target.subject);
    if (mounted === undefined) {
      if (!isWanted(compiled.route)) return [];
      return (path: string) => (fitsPath(compiled, path) ? [compiled] : []);
    }
    const inside = routeFinder(mounted, isWanted);
    const depths =
      compiled.path === '/' ? [0] : [...new Set(pattern.variants.map(({ length }) => length))];
    return (path: string) =>
      depths.flatMap((depth) =>
        depth === 0 || fitsPath(compiled, path) ? inside(withoutSegments(path, depth)) : [],
      );
  });
  return (path) => finders.flatMap((find) => find(path));
}

function fitsPath(compiled: CompiledRoute, path: string): boolean {
  const captured = compiled.capture(path);
  if (captured === undefined) return false;
  const params = Object.entries(captured).map(([name, raw]) => [name, decodeParam(raw)] as const);
  return checkParams(compiled.route.constraints, Object.fromEntries(params)) === undefined;
}

/** The app's `proxy` and `subdomainOffset` are not known here, so this takes either header. */
function fitsHost({ constraints }: Route, headers: IncomingHttpHeaders): boolean {
  const forwarded = String(headers['x-forwarded-host'] ?? '').split(',', 1);
  return [headers.host ?? '', ...forwarded.filter(Boolean)].some((header) => {
    const { hostname, port } = parseHost(header.trim());
    return constraints.hosts.every(({ part, match }) => {
      const name = part === 'host' ? hostname : subdomainOf(hostname, DEFAULT_SUBDOMAIN_OFFSET);
      return (port ? [port] : ['80', '443']).some((it) => match(name, it));
    });
  });
}

/** The rest of a path after each possible mount prefix. */
function tailsOf(path: string): string[] {
  const prefixes = path.split('/', MAX_MOUNT_DEPTH + 1).slice(1);
  return prefixes.map((_, at) => withoutSegments(path, at + 1));
}

function withoutSegments(path: string, count: number): string {
  const rest = path.split('/').slice(count + 1);
  return `/${rest.join('/')}`;
}
