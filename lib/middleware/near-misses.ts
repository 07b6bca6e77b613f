import type { Context } from 'koa';
import { routerStatesOf } from '../dispatch/router-state.js';
import { canonicalPath } from '../http/path-encoding.js';
import type { Matcher } from '../matching/matcher.js';
import { RouteRequest } from '../matching/route-request.js';
import { prefixRegExp } from '../route/pattern.js';
import type { Route } from '../route/route.js';
import {
  isLikelyTypo,
  missesOnPath,
  type NearMiss,
  similarPaths,
} from '../tools/inspect/explain.js';
import { isDeclined } from '../tools/inspect/recognize.js';
import { internalsOf } from '../tools/internals.js';

const MAX_SIMILAR = 5;

export interface MountedMiss extends NearMiss {
  /** The path at which the route's router is mounted. */
  readonly prefix: string;
}

/** A router, and the request's path relative to that router. */
interface Search {
  readonly matcher: Matcher;
  readonly prefix: string;
  readonly path: string;
}

/** The routes that almost matched a request, nearest first. It is empty if a route matched. */
export function nearMisses(ctx: Context): MountedMiss[] {
  const states = routerStatesOf(ctx.routes).reverse();
  if (states.some(({ route }) => route !== undefined && route.kind !== 'mount')) return [];
  const searches: Search[] = states
    .filter(({ path }) => path.startsWith('/'))
    .map(({ namedRoutes: { matcher }, prefix, path }) => ({
      matcher,
      prefix,
      path: canonicalPath(path),
    }));

  // A router that the request never reached is not recorded on the context, so look in the app.
  const add = (found: readonly Search[]): void => {
    searches.push(...found.filter((it) => !searches.some((other) => isSame(it, other))));
  };
  const outermost = searches.find(({ prefix }) => prefix === '');
  if (outermost && states.some(({ route }) => route)) add(routersIn(ctx.app, '', outermost.path));

  const misses: MountedMiss[] = [];
  for (const search of searches) {
    const { matcher, prefix, path } = search;
    const request = new RouteRequest(ctx, matcher.index, path);
    const entered: Route[] = [];
    for (let match; (match = matcher.select(request)); request.removeCandidate(match.compiled)) {
      const { route } = match.compiled;
      if (isDeclined(matcher, match, request)) continue;
      if (route.kind !== 'mount') return [];
      entered.push(route);
    }
    add(entered.flatMap((mount) => mountedAt(mount, search)));

    const found = [
      ...missesOnPath(matcher, request, undefined),
      ...similarPaths(matcher, path, MAX_SIMILAR),
    ].filter(({ route }, at, all) => all.findIndex((it) => it.route === route) === at);
    for (const miss of found) if (!entered.includes(miss.route)) misses.push({ ...miss, prefix });
  }
  return nearest(misses);
}

function mountedAt({ pattern, target }: Route, { matcher, prefix, path }: Search): Search[] {
  const regexp = prefixRegExp(pattern, matcher.rules.sensitive);
  const cut = regexp.exec(path)?.[0].replace(/\/$/, '') ?? '';
  return routersIn(target.subject, prefix + cut, path.slice(cut.length) || '/');
}

/** Finds the Orion routers in a Koa app or in a single middleware. */
function routersIn(app: unknown, prefix: string, path: string): Search[] {
  const { middleware } = app as { middleware?: unknown };
  const steps: unknown[] = Array.isArray(middleware) ? middleware : [app];
  return steps
    .flatMap((step) => internalsOf(step) ?? [])
    .map(({ matcher }) => ({ matcher, prefix, path }));
}

function isSame(a: Search, b: Search): boolean {
  return a.matcher === b.matcher && a.path === b.path;
}

/** Keeps every route with the exact path. Distant routes are kept only if no route is close. */
function nearest(misses: readonly MountedMiss[]): MountedMiss[] {
  const close = misses.filter(isLikelyTypo);
  return (close.length > 0 ? close : misses)
    .toSorted((a, b) => a.edits - b.edits)
    .filter(({ edits }, at) => edits === 0 || at < MAX_SIMILAR);
}
