import type { Router } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { isThenable } from '../base/objects.js';
import { interceptBodySetter } from '../handlers/response/body-setter.js';
import { bindHelpers } from '../helpers/bind-helpers.js';
import { Forbidden } from '../http/http-error.js';
import { lingerAfter } from '../http/linger.js';
import { WEBSOCKET } from '../matching/compiled-route.js';
import type { Match } from '../matching/match-route.js';
import { type Matcher, stopsUpgrade } from '../matching/matcher.js';
import { RouteRequest } from '../matching/route-request.js';
import { useRouteFormat } from '../route/error-format.js';
import { applyMatch, preservingMatch, varyByAccept } from './apply-match.js';
import {
  type MethodOverride,
  overrideMethod,
  type RequestedMethod,
  type Restore,
  withoutBody,
} from './method-override.js';
import { dismissMissingFiles, matchedRequest } from './precheck.js';
import { addToAllow, hasAllow, hasNoResponse, sendRefusal } from './refusals.js';
import type { Runner } from './route-runner.js';
import { type OuterRouter, type RouterSettings, RouterState } from './router-state.js';
import { signatureError } from './signed-link.js';
import { upgradeOf } from './upgrade.js';

const DONE = Promise.resolve();

/** Dispatches a Koa request to its route. It stays synchronous unless a step has to wait. */
export class Dispatcher {
  constructor(
    private readonly router: Router,
    private readonly matcher: Matcher,
    private readonly runner: Runner,
    private readonly override: MethodOverride,
    private readonly settings: RouterSettings,
  ) {}

  dispatch(ctx: Context, next: Next, outer?: OuterRouter): Promise<unknown> {
    const followsMatch = ctx.routes !== undefined && ctx.params !== undefined;
    return followsMatch
      ? preservingMatch(ctx, this.#start.bind(this, ctx, next, outer))
      : this.#start(ctx, next, outer);
  }

  #start(ctx: Context, next: Next, outer: OuterRouter | undefined): Promise<unknown> {
    try {
      const state = new RouterState(this.settings, ctx, next, outer);
      ctx.routes = bindHelpers(state);
      const request = new RouteRequest(ctx, this.matcher.index, outer?.path);
      this.settings.chooseErrorFormat?.(request);
      if (request.candidates.length === 0) return next();

      if (upgradeOf(ctx.req)) request.method = WEBSOCKET;
      const requested = this.override.from.includes(request.method)
        ? this.override.requested(ctx)
        : undefined;
      return requested === undefined
        ? this.#route(request, state)
        : this.#routeOverridden(request, requested, state);
    } catch (error) {
      return fail(ctx, error);
    }
  }

  /** Runs the matching route, or passes the request to the next middleware. */
  #route(request: RouteRequest, state: RouterState, restore?: Restore): Promise<unknown> {
    const match = this.matcher.select(request);
    if (match === undefined) return this.#pass(request, state.next, restore);
    if (match.compiled.precheck === undefined) return this.#run(match, request, state);
    return this.#runIfAccepted(match, request, state, restore);
  }

  #run(match: Match, request: RouteRequest, state: RouterState): Promise<unknown> {
    if (stopsUpgrade(match, request)) return this.#stopUpgrade(match, request, state);
    const { ctx, negotiated } = request;
    const { outer, next } = state;
    state.match = match;
    interceptBodySetter(ctx);
    linger(ctx);
    applyMatch(ctx, this.router, match);
    useRouteFormat(ctx, match.compiled.errorFormat);
    if (negotiated) varyByAccept(ctx);
    const problem = signatureError(this.settings.namedRoutes.signer, match, request);
    if (problem) throw new Forbidden(problem);
    const result = (outer ?? this.runner).run(match.compiled, ctx, next);
    return isThenable(result) ? Promise.resolve(result) : DONE;
  }

  async #runIfAccepted(
    match: Match,
    request: RouteRequest,
    state: RouterState,
    restore?: Restore,
  ): Promise<unknown> {
    const accepted = await match.compiled.precheck?.accepts(
      matchedRequest(this.matcher, match, request),
    );
    if (accepted) return this.#run(match, request, state);
    request.removeCandidate(match.compiled);
    return this.#route(request, state, restore);
  }

  /**
   * An `Upgrade` header must not bypass a route, unless another router may have a websocket route
   * for the request.
   */
  #stopUpgrade({ compiled }: Match, request: RouteRequest, state: RouterState): Promise<unknown> {
    if (!upgradeOf(request.ctx.req)?.isExpectedBeyond(this.matcher.compiledRoutes)) return DONE;
    request.removeCandidate(compiled);
    return this.#route(request, state);
  }

  async #routeOverridden(
    request: RouteRequest,
    requested: RequestedMethod,
    state: RouterState,
  ): Promise<unknown> {
    const { ctx } = request;
    const method = await Promise.resolve(requested).catch((error: unknown) => fail(ctx, error));
    request.method = method ?? ctx.method;
    if (request.method === ctx.method) return this.#route(request, state);
    const restore = overrideMethod(ctx, request.method);
    const respond = (): Promise<unknown> => this.#route(request, state, restore);
    return request.method === 'HEAD' ? withoutBody(ctx, respond, restore) : respond();
  }

  /** Calls the rest of the app. If nothing responds, it sets a status such as 405 or 406. */
  async #pass(request: RouteRequest, next: Next, restore?: Restore): Promise<void> {
    restore?.();
    await next();
    const { ctx } = request;
    const needsResponse = hasNoResponse(ctx);
    if (!needsResponse && !hasAllow(ctx)) return;
    if (request.method === 'OPTIONS') await dismissMissingFiles(this.matcher, request);
    const refusal = this.matcher.refuse(request);
    if (!refusal) return;
    if (!needsResponse) return addToAllow(ctx, refusal);
    linger(ctx);
    sendRefusal(ctx, refusal);
    if (refusal.status === 204) await this.#preflight(request);
  }

  /** Runs the middleware of the route that a CORS preflight asks about, without its handler. */
  async #preflight(request: RouteRequest): Promise<void> {
    const { ctx } = request;
    request.method = ctx.get('Access-Control-Request-Method').trim().toUpperCase();
    const match = this.matcher.select(request);
    if (match === undefined || signatureError(this.settings.namedRoutes.signer, match, request)) {
      return;
    }
    applyMatch(ctx, this.router, match);
    await compose(match.compiled.route.middleware.map(({ run }) => run))(ctx);
  }
}

/** Only for a request that the router responds to. Any other keeps its connection untouched. */
function linger({ req, res }: Context): void {
  if (!upgradeOf(req)) lingerAfter(req, res);
}

function fail(ctx: Context, error: unknown): Promise<never> {
  linger(ctx);
  return Promise.reject(error);
}
