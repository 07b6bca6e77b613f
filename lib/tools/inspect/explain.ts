import type { Internals } from '../internals.js';
import { type Entry, guards, WEBSOCKET } from '../../matching/compiled-route.js';
import { fit, Miss } from '../../matching/match-route.js';
import type { Inquiry } from '../../matching/route-request.js';
import { recordOf } from '../../route/record.js';
import type { Route } from '../../route/route.js';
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
export function explain(internals: Internals, inquiry: Inquiry): Explanation {
  const { matcher } = internals;
  const { path } = inquiry;
  const recognition = recognize(internals, inquiry);
  const winner = matcher.entries.find(
    ({ route }) => recognition.route && recordOf(route) === recognition.route,
  );

  const misses = matcher.onAnyHost(path).flatMap((entry): NearMiss[] => {
    const reason = entry === winner ? undefined : whyNot(entry, winner, internals, inquiry);
    return reason === undefined ? [] : [{ route: entry.route, reason }];
  });

  if (winner || misses.length > 0) return { recognition, answering: winner?.route, misses };
  const similar = nearestRoutes(
    matcher.entries.map(({ route }) => route),
    path,
    3,
  )
    .filter(({ edits }) => edits < MOST_EDITS + 1)
    .map(({ route }) => ({ route, reason: pathDifference(route, path) }));
  return { recognition, answering: undefined, misses: similar };
}

function whyNot(
  entry: Entry,
  winner: Entry | undefined,
  { matcher }: Internals,
  inquiry: Inquiry,
): string | undefined {
  const { method } = inquiry;
  const result = fit(entry, inquiry, matcher.rules);
  if (result instanceof Miss && result.on === 'path') return undefined;
  if (!entry.methods.includes(method) && !(method === 'HEAD' && entry.methods.includes('GET'))) {
    return `needs ${entry.methods.map(methodName).join(' or ')}, got ${methodName(method)}`;
  }
  if (result instanceof Miss) return result.reason;
  if (isDeclined(matcher, result, inquiry)) return entry.precheck?.reason;
  if (winner === undefined && method === 'CONNECT') return 'no route names CONNECT';
  if (winner === undefined) {
    return `an earlier route refuses the ${method === WEBSOCKET ? 'upgrade' : 'broken escape'}`;
  }
  const place = winner.route.source.toString();
  // If it would answer when put first, order alone is against it.
  if (guards(winner, entry) || matcher.select(inquiry, [entry, winner])?.entry === entry)
    return `hidden by ${place}`;
  if (!entry.methods.includes(method) && winner.methods.includes(method)) {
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
