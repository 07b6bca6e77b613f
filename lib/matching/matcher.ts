import { demandsAll } from '../route/constraints/host.js';
import { BadRequest } from '../http/http-error.js';
import {
  type MatchedRequest,
  type PathRules,
  type Route,
  takesEveryMethod,
} from '../route/route.js';
import { type Entry, guards, WEBSOCKET } from './compiled-route.js';
import { fit, type Match, Miss } from './match-route.js';
import { Inquiry } from './route-request.js';
import { addEntry, type RouteIndex } from './route-index.js';
import { SegmentIndex } from './segment-index.js';
import { sliceParams } from './param-slots.js';

/** Why no route answers a request for a path that has routes. */
export interface Refusal {
  readonly status: 204 | 405 | 406 | 415 | 426;
  readonly allow: readonly string[];
}

/** The one matcher behind HTTP, websockets, Express, `recognize` and `explain`. */
export class Matcher {
  #everyHost: SegmentIndex<Entry> | undefined;

  constructor(
    readonly entries: readonly Entry[],
    readonly index: RouteIndex,
    readonly rules: PathRules,
  ) {}

  /** The route that answers. A HEAD or an upgrade with no route of its own goes where a GET would. */
  select(inquiry: Inquiry, candidates = inquiry.candidates): Match | undefined {
    const { method } = inquiry;
    const match = this.#first(candidates, inquiry, method);
    if (method !== 'HEAD' && method !== WEBSOCKET) return match;
    const isOwn =
      match && match.entry.route.kind !== 'mount' && !this.#isGuarded(match, inquiry, candidates);
    return isOwn ? match : this.#first(candidates, inquiry, 'GET');
  }

  #isGuarded({ entry }: Match, inquiry: Inquiry, candidates: readonly Entry[]): boolean {
    const earlier = candidates.filter((it) => guards(it, entry));
    return this.#first(earlier, inquiry, 'GET') !== undefined;
  }

  /** What a target's precheck is shown of a match. */
  requestOf({ entry, params }: Match, inquiry: Inquiry): MatchedRequest {
    const { ctx, path } = inquiry;
    const earlierRouteAt = (respelled: string): Route | undefined => {
      const other = new Inquiry(ctx, this.index, respelled);
      const earlier = other.candidates.filter(
        (it) => it.order < entry.order && !inquiry.dismissed.includes(it),
      );
      return this.#first(earlier, other, 'GET')?.entry.route;
    };
    return { ctx, path, params, earlierRouteAt };
  }

  /** The routes for a path on any host, which the index itself keeps apart. */
  onAnyHost(path: string): readonly Entry[] {
    if (this.#everyHost === undefined) {
      this.#everyHost = new SegmentIndex(this.rules);
      for (const entry of this.entries) addEntry(this.#everyHost, entry);
    }
    return this.#everyHost.find(path);
  }

  #first(candidates: readonly Entry[], inquiry: Inquiry, method: string): Match | undefined {
    let best: Match | undefined;
    for (const entry of candidates) {
      if (!entry.methods.includes(method)) continue;
      if (entry.unconditional && !inquiry.hasEscapes) {
        const params = sliceParams(inquiry.path, entry.slots);
        return best ?? { entry, params, captured: params, choice: undefined };
      }
      const result = fit(entry, inquiry, this.rules);
      if (result instanceof Miss) {
        if (result.on === 'escape' && !best) throw new BadRequest(`The param ${result.reason}`);
        continue;
      }
      if (best === undefined && entry.route.constraints.offers === undefined) return result;
      // Routes on one path compete for the `Accept` header, up to the next route that just fits.
      if (best && !(result.choice && isRival(entry, best.entry))) break;
      if (best === undefined || rankOf(result) > rankOf(best)) best = result;
    }
    return best;
  }

  /** For a request that `select` had no route for. Nothing means 404. */
  refuse(inquiry: Inquiry): Refusal | undefined {
    const { candidates, method } = inquiry;
    const allow = new Set<string>();
    const failures = new Set<Miss['on']>();
    for (const entry of candidates) {
      if (entry.precheck) continue;
      const result = fit(entry, inquiry, this.rules);
      const failure = result instanceof Miss ? result.on : undefined;
      if (failure && failure !== 'accept' && failure !== 'contentType') continue;
      const served = entry.methods.flatMap((verb) => (verb === 'GET' ? [verb, 'HEAD'] : [verb]));
      for (const verb of served) allow.add(verb);
      if (failure && served.includes(method)) failures.add(failure);
    }
    const hasSocket = allow.delete(WEBSOCKET);
    const refusal = (status: Refusal['status']): Refusal => ({ status, allow: [...allow] });
    // A route that got as far as `Accept` could read the body, so the body is not the trouble.
    if (failures.has('accept')) return refusal(406);
    if (failures.has('contentType')) return refusal(415);
    if (method === WEBSOCKET) return undefined;
    if (allow.size > 0) return refusal(method === 'OPTIONS' ? 204 : 405);
    return hasSocket ? refusal(426) : undefined;
  }
}

/** Whether an upgrade has come to a route for plain GETs, which neither takes it nor lets it by. */
export function stopsUpgrade({ entry: { route } }: Match, { method }: Inquiry): boolean {
  if (method !== WEBSOCKET || route.kind === 'websocket' || route.kind === 'mount') return false;
  return !takesEveryMethod(route);
}

/** A route for any host is no rival of one for `api.`, however much a browser prefers HTML. */
function isRival(later: Entry, earlier: Entry): boolean {
  return (
    later.shape === earlier.shape &&
    demandsAll(later.route.constraints.hosts, earlier.route.constraints.hosts)
  );
}

function rankOf({ choice }: Match): number {
  return choice?.rank ?? 0;
}
