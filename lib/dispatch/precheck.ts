import type { Context } from 'koa';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { type Match, matchRoute, Mismatch } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import { RouteRequest } from '../matching/route-request.js';
import type { MatchedRequest, Route } from '../route/route.js';
import { routerStatesOf } from './router-state.js';

/** Builds the argument for a target's precheck. */
export function matchedRequest(
  matcher: Matcher,
  { compiled, params }: Match,
  { ctx, path }: RouteRequest,
): MatchedRequest {
  const routesAhead = (from: string, to: string): Route[] => {
    const passed = routerStatesOf(ctx.routes).slice(1);
    return [
      routeAhead(ctx, matcher, path, [from, to], compiled),
      ...passed.map((state) => routeAhead(ctx, state.namedRoutes.matcher, state.path, [from, to])),
    ].filter((route) => route !== undefined);
  };
  return { ctx, path, params, routesAhead };
}

/** The static routes that fit an OPTIONS request. `Allow` counts those that have the file. */
export function staticMatches(matcher: Matcher, request: RouteRequest): Match[] {
  return request.candidates.flatMap((compiled) => {
    const match = compiled.precheck && matchRoute(compiled, request, matcher.rules);
    return match === undefined || match instanceof Mismatch ? [] : [match];
  });
}

export async function dismissMissingFiles(matcher: Matcher, request: RouteRequest): Promise<void> {
  for (const match of staticMatches(matcher, request)) {
    const hasFile = await match.compiled.precheck?.accepts(matchedRequest(matcher, match, request));
    if (!hasFile) request.removeCandidate(match.compiled);
  }
}

function routeAhead(
  ctx: Context,
  matcher: Matcher,
  path: string,
  [from, to]: [string, string],
  own?: CompiledRoute,
): Route | undefined {
  // A mount's own path is `/` inside it, whether or not it ends in a slash outside.
  const kept = path.endsWith(from) ? path.length - from.length : path.length;
  const [actual, respelled] = [path, path.slice(0, kept) + to].map(
    (it) => new RouteRequest(ctx, matcher.index, it),
  ) as [RouteRequest, RouteRequest];
  return matcher.routeAhead(actual, respelled, own);
}
