import { type CompiledRoute, guards, WEBSOCKET } from '../../matching/compiled-route.js';
import { matchRoute, Mismatch } from '../../matching/match-route.js';
import type { Matcher } from '../../matching/matcher.js';
import type { RouteRequest } from '../../matching/route-request.js';
import { recordOf } from '../../route/record.js';
import type { PathRules, Route } from '../../route/route.js';
import type { Internals } from '../internals.js';
import { nearestRoutes } from './nearest.js';
import { isDeclined, type Recognition, recognize } from './recognize.js';

export interface NearMiss {
  readonly route: Route;
  readonly reason: string;
  /** The edit distance between the route's path and the request's path. */
  readonly edits: number;
}

export interface Explanation {
  readonly recognition: Recognition;
  readonly matched: Route | undefined;
  readonly misses: readonly NearMiss[];
}

const MAX_EDITS = 3;

/** The result of `recognize`, and the reason why each other route on the path did not match. */
export function explain(internals: Internals, request: RouteRequest): Explanation {
  const { matcher } = internals;
  const recognition = recognize(internals, request);
  const winner = matcher.compiledRoutes.find(
    ({ route }) => recognition.route && recordOf(route) === recognition.route,
  );

  const misses = missesOnPath(matcher, request, winner);
  if (winner || misses.length > 0) return { recognition, matched: winner?.route, misses };
  const similar = similarPaths(matcher, request.path, 3).filter(isLikelyTypo);
  return { recognition, matched: undefined, misses: similar };
}

/** The routes on the request's path that do not handle it, each with the reason. */
export function missesOnPath(
  matcher: Matcher,
  request: RouteRequest,
  winner: CompiledRoute | undefined,
): NearMiss[] {
  return matcher.onAnyHost(request.path).flatMap((compiled) => {
    const reason = compiled === winner ? undefined : whyNot(compiled, winner, matcher, request);
    return reason === undefined ? [] : [{ route: compiled.route, reason, edits: 0 }];
  });
}

/** The routes with the most similar paths, each with the difference. */
export function similarPaths(matcher: Matcher, path: string, most: number): NearMiss[] {
  const routes = matcher.compiledRoutes.map(({ route }) => route);
  return nearestRoutes(routes, path, most).map((near) => ({
    ...near,
    reason: pathDifference(near.route, path, matcher.rules),
  }));
}

/** Whether the difference is small enough to be a typo. */
export function isLikelyTypo({ edits }: NearMiss): boolean {
  return edits < MAX_EDITS + 1;
}

function whyNot(
  compiled: CompiledRoute,
  winner: CompiledRoute | undefined,
  matcher: Matcher,
  request: RouteRequest,
): string | undefined {
  const { method } = request;
  const result = matchRoute(compiled, request, matcher.rules);
  if (result instanceof Mismatch && result.on === 'path') return undefined;
  if (
    !compiled.methods.includes(method) &&
    !(method === 'HEAD' && compiled.methods.includes('GET'))
  ) {
    return `needs ${compiled.methods.map(methodName).join(' or ')}, got ${methodName(method)}`;
  }
  if (result instanceof Mismatch) return result.reason;
  if (isDeclined(matcher, result, request)) return compiled.precheck?.reason;
  if (winner === undefined && method === 'CONNECT') return 'no route names CONNECT';
  if (winner === undefined) {
    return `an earlier route refuses the ${method === WEBSOCKET ? 'upgrade' : 'broken escape'}`;
  }
  const place = winner.route.source.toString();
  // If the route would win when it is put first, only the order of the routes hides it.
  if (
    guards(winner, compiled) ||
    matcher.select(request, [compiled, winner])?.compiled === compiled
  ) {
    return `hidden by ${place}`;
  }
  if (!compiled.methods.includes(method) && winner.methods.includes(method)) {
    return `HEAD has its own route at ${place}`;
  }
  return `the request prefers the type of ${place}`;
}

function methodName(method: string): string {
  return method === WEBSOCKET ? 'a websocket upgrade' : method;
}

function pathDifference({ pattern }: Route, path: string, { sensitive }: PathRules): string {
  const parts = path.split('/').slice(1);
  const segments = pattern.variants.find(({ length }) => length === parts.length);
  if (segments === undefined) {
    const isShort = pattern.variants.every(({ length }) => length > parts.length);
    return `needs a ${isShort ? 'longer' : 'different'} path, got ${path}`;
  }
  const spelled = (text = ''): string => (sensitive ? text : text.toLowerCase());
  const at = segments.findIndex(
    (it, index) => it.kind === 'literal' && spelled(it.text) !== spelled(parts[index]),
  );
  const segment = segments[at];
  return segment?.kind === 'literal'
    ? `needs /${segment.text}, got /${parts[at]}`
    : 'the path is similar, but does not fit';
}
