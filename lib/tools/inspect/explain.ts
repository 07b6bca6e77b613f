import { type CompiledRoute, guards, WEBSOCKET } from '../../matching/compiled-route.js';
import { matchRoute, Mismatch } from '../../matching/match-route.js';
import type { RouteRequest } from '../../matching/route-request.js';
import { recordOf } from '../../route/record.js';
import type { Route } from '../../route/route.js';
import type { Internals } from '../internals.js';
import { nearestRoutes } from './nearest.js';
import { isDeclined, type Recognition, recognize } from './recognize.js';

export interface NearMiss {
  readonly route: Route;
  readonly reason: string;
}

export interface Explanation {
  readonly recognition: Recognition;
  readonly answering: Route | undefined;
  readonly misses: readonly NearMiss[];
}

const MOST_EDITS = 3;

/** What `recognize` says, and for each other route on that path the one thing that failed. */
export function explain(internals: Internals, request: RouteRequest): Explanation {
  const { matcher } = internals;
  const { path } = request;
  const recognition = recognize(internals, request);
  const winner = matcher.compiledRoutes.find(
    ({ route }) => recognition.route && recordOf(route) === recognition.route,
  );

  const misses = matcher.onAnyHost(path).flatMap((compiled): NearMiss[] => {
    const reason = compiled === winner ? undefined : whyNot(compiled, winner, internals, request);
    return reason === undefined ? [] : [{ route: compiled.route, reason }];
  });

  if (winner || misses.length > 0) return { recognition, answering: winner?.route, misses };
  const similar = nearestRoutes(
    matcher.compiledRoutes.map(({ route }) => route),
    path,
    3,
  )
    .filter(({ edits }) => edits < MOST_EDITS + 1)
    .map(({ route }) => ({ route, reason: pathDifference(route, path) }));
  return { recognition, answering: undefined, misses: similar };
}

function whyNot(
  compiled: CompiledRoute,
  winner: CompiledRoute | undefined,
  { matcher }: Internals,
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
  // If it would answer when put first, order alone is against it.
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

function pathDifference({ pattern }: Route, path: string): string {
  const parts = path.split('/').slice(1);
  const segments = pattern.variants.find(({ length }) => length === parts.length);
  const at =
    segments?.findIndex((it, index) => it.kind === 'literal' && it.text !== parts[index]) ?? -1;
  const segment = segments?.[at];
  return segment?.kind === 'literal'
    ? `needs /${segment.text}, got /${parts[at]}`
    : 'the path is similar, but does not fit';
}
