import type { Context } from 'koa';
import { pathToRegexp, TokenData } from 'path-to-regexp';
import { routerStatesOf } from '../dispatch/router-state.js';
import { canonicalPath } from '../http/path-encoding.js';
import type { Matcher } from '../matching/matcher.js';
import { RouteRequest } from '../matching/route-request.js';
import type { Route } from '../route/route.js';
import { isClose, missesOnPath, type NearMiss, similarPaths } from '../tools/inspect/explain.js';
import { isDeclined } from '../tools/inspect/recognize.js';
import { internalsOf } from '../tools/internals.js';

const MOST_SIMILAR = 5;

export interface PlacedMiss extends NearMiss {
  /** Where its router is mounted. */
  readonly prefix: string;
}

/** A router, and the request's path as it saw it. */
interface Search {
  readonly matcher: Matcher;
  readonly prefix: string;
  readonly path: string;
}

/** Why no router had a route for a request, nearest first. Nothing, if one did. */
export function nearMisses(ctx: Context): PlacedMiss[] {
  const states = routerStatesOf(ctx.routes).reverse();
  if (states.some(({ route }) => route !== undefined && route.kind !== 'mount')) return [];
  const searches: Search[] = states
    .filter(({ path }) => path.startsWith('/'))
    .map(({ namedRoutes: { matcher }, prefix, path }) => ({
      matcher,
      prefix,
      path: canonicalPath(path),
    }));

  // A router that is in a mount, or comes after one that has matched, leaves no trace on the context.
  const add = (found: readonly Search[]): void => {
    searches.push(...found.filter((it) => !searches.some((other) => isSame(it, other))));
  };
  const outermost = searches.find(({ prefix }) => prefix === '');
  if (outermost && states.some(({ route }) => route)) add(routersIn(ctx.app, '', outermost.path));

  const misses: PlacedMiss[] = [];
  for (const search of searches) {
    const { matcher, prefix, path } = search;
    const request = new RouteRequest(ctx, matcher.index, path);
    const entered: Route[] = [];
    for (let match; (match = matcher.select(request)); request.dismiss(match.compiled)) {
      const { route } = match.compiled;
      if (isDeclined(matcher, match, request)) continue;
      if (route.kind !== 'mount') return [];
      entered.push(route);
    }
    add(entered.flatMap((mount) => mountedAt(mount, search)));

    const found = [
      ...missesOnPath(matcher, request, undefined),
      ...similarPaths(matcher, path, MOST_SIMILAR),
    ].filter(({ route }, at, all) => all.findIndex((it) => it.route === route) === at);
    for (const miss of found) if (!entered.includes(miss.route)) misses.push({ ...miss, prefix });
  }
  return nearest(misses);
}

function mountedAt({ pattern, target }: Route, { matcher, prefix, path }: Search): Search[] {
  const options = { sensitive: matcher.rules.sensitive, end: false, trailing: false };
  const { regexp } = pathToRegexp(new TokenData([...pattern.tokens]), options);
  const cut = regexp.exec(path)?.[0].replace(/\/$/, '') ?? '';
  return routersIn(target.subject, prefix + cut, path.slice(cut.length) || '/');
}

/** Takes a Koa app, or one middleware. */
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

/** All the routes on the path itself. Those far from it are shown only for want of any other. */
function nearest(misses: readonly PlacedMiss[]): PlacedMiss[] {
  const close = misses.filter(isClose);
  return (close.length > 0 ? close : misses)
    .toSorted((a, b) => a.edits - b.edits)
    .filter(({ edits }, at) => edits === 0 || at < MOST_SIMILAR);
}
