import { BadRequest } from '../http/http-error.js';
import { isAtLeastAsStrict } from '../route/constraints/host.js';
import { type PathRules, type Route, takesEveryMethod } from '../route/route.js';
import { type CompiledRoute, guards, WEBSOCKET } from './compiled-route.js';
import { type Match, matchRoute, Mismatch } from './match-route.js';
import { sliceParams } from './param-slots.js';
import { addToTree, type RouteIndex } from './route-index.js';
import type { RouteRequest } from './route-request.js';
import { SegmentIndex } from './segment-index.js';

/** The status and allowed methods for a request whose path has routes, none of which match. */
export interface Refusal {
  readonly status: 204 | 405 | 406 | 415 | 426;
  readonly allow: readonly string[];
}

/** The one matcher behind HTTP, websockets, Express, `recognize` and `explain`. */
export class Matcher {
  #everyHost: SegmentIndex<CompiledRoute> | undefined;

  constructor(
    readonly compiledRoutes: readonly CompiledRoute[],
    readonly index: RouteIndex,
    readonly rules: PathRules,
  ) {}

  /**
   * Finds the matching route. A HEAD request or an upgrade without its own route is matched as a
   * GET.
   */
  select(request: RouteRequest, candidates = request.candidates): Match | undefined {
    const { method } = request;
    const match = this.#first(candidates, request, method);
    if (method !== 'HEAD' && method !== WEBSOCKET) return match;
    const isOwn =
      match &&
      match.compiled.route.kind !== 'mount' &&
      !this.#isGuarded(match, request, candidates);
    return isOwn ? match : this.#first(candidates, request, 'GET');
  }

  #isGuarded(
    { compiled }: Match,
    request: RouteRequest,
    candidates: readonly CompiledRoute[],
  ): boolean {
    const earlier = candidates.filter((it) => guards(it, compiled));
    return this.#first(earlier, request, 'GET') !== undefined;
  }

  /**
   * Finds a route before `own` that would match a GET for `respelled`, but does not match `actual`.
   * Such a route would be bypassed by the other spelling of the path.
   */
  routeAhead(
    actual: RouteRequest,
    respelled: RouteRequest,
    own?: CompiledRoute,
  ): Route | undefined {
    for (const compiled of respelled.candidates) {
      if (compiled === own) break;
      if (!this.#first([compiled], respelled, 'GET')) continue;
      const matchesActual =
        actual.candidates.includes(compiled) &&
        !(matchRoute(compiled, actual, this.rules) instanceof Mismatch);
      if (!matchesActual) return compiled.route;
      if (!compiled.precheck) break;
    }
    return undefined;
  }

  /** The routes for a path on all hosts. The main index separates them by host. */
  onAnyHost(path: string): readonly CompiledRoute[] {
    if (this.#everyHost === undefined) {
      this.#everyHost = new SegmentIndex(this.rules);
      for (const compiled of this.compiledRoutes) addToTree(this.#everyHost, compiled);
    }
    return this.#everyHost.find(path);
  }

  #first(
    candidates: readonly CompiledRoute[],
    request: RouteRequest,
    method: string,
  ): Match | undefined {
    let best: Match | undefined;
    for (const compiled of candidates) {
      if (!compiled.methods.includes(method)) continue;
      if (compiled.unconditional && !request.hasEscapes) {
        const params = sliceParams(request.path, compiled.slots);
        return best ?? { compiled, params, captured: params, choice: undefined };
      }
      const result = matchRoute(compiled, request, this.rules);
      if (result instanceof Mismatch) {
        if (result.on === 'escape' && !best) throw new BadRequest(`The param ${result.reason}`);
        continue;
      }
      if (best === undefined && compiled.route.constraints.offers === undefined) return result;
      // Routes with the same path compete on the `Accept` header. A matching route that does not
      // compete ends the search.
      if (best && !(result.choice && competesWith(compiled, best.compiled))) break;
      if (best === undefined || rankOf(result) > rankOf(best)) best = result;
    }
    return best;
  }

  /** Chooses the status for a request that `select` found no route for. `undefined` means 404. */
  refuse(request: RouteRequest): Refusal | undefined {
    const { candidates, method } = request;
    const allow = new Set<string>();
    const failures = new Set<Mismatch['on']>();
    for (const compiled of candidates) {
      // For OPTIONS, the caller has already dismissed the static routes that have no such file.
      if (compiled.precheck && method !== 'OPTIONS') continue;
      const result = matchRoute(compiled, request, this.rules);
      const failure = result instanceof Mismatch ? result.on : undefined;
      if (failure && failure !== 'accept' && failure !== 'contentType') continue;
      const served = compiled.methods.flatMap((verb) => (verb === 'GET' ? [verb, 'HEAD'] : [verb]));
      for (const verb of served) allow.add(verb);
      if (failure && served.includes(method)) failures.add(failure);
    }
    const hasSocket = allow.delete(WEBSOCKET);
    const refusal = (status: Refusal['status']): Refusal => ({ status, allow: [...allow] });
    // `Accept` is checked after `Content-Type`, so a route that failed on it accepts the body.
    if (failures.has('accept')) return refusal(406);
    if (failures.has('contentType')) return refusal(415);
    if (method === WEBSOCKET) return undefined;
    if (hasSocket && (method === 'GET' || method === 'HEAD')) return refusal(426);
    if (allow.size > 0) return refusal(method === 'OPTIONS' ? 204 : 405);
    return hasSocket ? refusal(426) : undefined;
  }
}

/** Whether an upgrade has matched a plain GET route, which can neither accept it nor pass it on. */
export function stopsUpgrade({ compiled: { route } }: Match, { method }: RouteRequest): boolean {
  if (method !== WEBSOCKET || route.kind === 'websocket' || route.kind === 'mount') return false;
  return !takesEveryMethod(route);
}

/**
 * A route for all hosts does not compete with an earlier `api.` route, even if the client prefers
 * its type.
 */
function competesWith(later: CompiledRoute, earlier: CompiledRoute): boolean {
  return (
    later.shape === earlier.shape &&
    isAtLeastAsStrict(later.route.constraints.hosts, earlier.route.constraints.hosts)
  );
}

function rankOf({ choice }: Match): number {
  return choice?.rank ?? 0;
}
