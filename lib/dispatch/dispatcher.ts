import type { Router } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { bind } from '../helpers/bind-helpers.js';
import { WEBSOCKET } from '../matching/compiled-route.js';
import type { Match } from '../matching/match-route.js';
import { Inquiry } from '../matching/route-request.js';
import { type Matcher, stopsUpgrade } from '../matching/matcher.js';
import { isThenable } from '../base/objects.js';
import { upgradeOf } from './upgrade.js';
import { enter, preservingMatch, runEntry, varyByAccept } from './apply-match.js';
import {
  type MethodOverride,
  overrideMethod,
  type Restore,
  type Wanted,
  withoutBody,
} from './method-override.js';
import { isUnanswered, sendRefusal } from './refusals.js';
import { type LinkSettings, type Outer, Visit } from './router-state.js';

const DONE = Promise.resolve();

/** Takes a request from Koa to its route. Nothing here is async unless the request makes it so. */
export class Dispatcher {
  constructor(
    private readonly router: Router,
    private readonly matcher: Matcher,
    private readonly override: MethodOverride,
    private readonly links: LinkSettings,
  ) {}

  dispatch(ctx: Context, next: Next, outer?: Outer): Promise<unknown> {
    const followsMatch = ctx.routes !== undefined && ctx.params !== undefined;
    return followsMatch
      ? preservingMatch(ctx, this.#visit.bind(this, ctx, next, outer))
      : this.#visit(ctx, next, outer);
  }

  #visit(ctx: Context, next: Next, outer: Outer | undefined): Promise<unknown> {
    try {
      const visit = new Visit(this.links, ctx, next, outer);
      ctx.routes = bind(visit);
      const inquiry = new Inquiry(ctx, this.matcher.index, outer?.path);
      if (inquiry.candidates.length === 0) return next();

      if (upgradeOf(ctx.req)) inquiry.method = WEBSOCKET;
      const wanted = this.override.from.includes(inquiry.method)
        ? this.override.wanted(ctx)
        : undefined;
      return wanted === undefined
        ? this.#route(inquiry, visit)
        : this.#routeOverridden(inquiry, wanted, visit);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs the route that fits, or else passes the request on. */
  #route(inquiry: Inquiry, visit: Visit, restore?: Restore): Promise<unknown> {
    const match = this.matcher.select(inquiry);
    if (match === undefined) return this.#pass(inquiry, visit.next, restore);
    if (match.entry.precheck === undefined) return this.#run(match, inquiry, visit);
    return this.#runIfAccepted(match, inquiry, visit, restore);
  }

  #run(match: Match, inquiry: Inquiry, visit: Visit): Promise<unknown> {
    if (stopsUpgrade(match, inquiry)) return this.#stopUpgrade(match, inquiry, visit);
    const { ctx, negotiated } = inquiry;
    const { outer, next } = visit;
    enter(ctx, this.router, match);
    if (negotiated) varyByAccept(ctx);
    const result = outer ? outer.run(match.entry, ctx, next) : runEntry(match.entry, ctx, next);
    return isThenable(result) ? Promise.resolve(result) : DONE;
  }

  async #runIfAccepted(
    match: Match,
    inquiry: Inquiry,
    visit: Visit,
    restore?: Restore,
  ): Promise<unknown> {
    const accepted = await match.entry.precheck?.accepts(this.matcher.requestOf(match, inquiry));
    if (accepted) return this.#run(match, inquiry, visit);
    inquiry.dismiss(match.entry);
    return this.#route(inquiry, visit, restore);
  }

  /** A header must not take a request past its route, unless it is to another router's socket. */
  #stopUpgrade({ entry }: Match, inquiry: Inquiry, visit: Visit): Promise<unknown> {
    if (!upgradeOf(inquiry.ctx.req)?.isExpectedBeyond(this.matcher.entries)) return DONE;
    inquiry.dismiss(entry);
    return this.#route(inquiry, visit);
  }

  async #routeOverridden(inquiry: Inquiry, wanted: Wanted, visit: Visit): Promise<unknown> {
    const { ctx } = inquiry;
    inquiry.method = (await wanted) ?? ctx.method;
    if (inquiry.method === ctx.method) return this.#route(inquiry, visit);
    const restore = overrideMethod(ctx, inquiry.method);
    const answer = (): Promise<unknown> => this.#route(inquiry, visit, restore);
    return inquiry.method === 'HEAD' ? withoutBody(ctx, answer, restore) : answer();
  }

  /** Lets the rest of the app try, and says why not only if it has no answer either. */
  async #pass(inquiry: Inquiry, next: Next, restore?: Restore): Promise<void> {
    restore?.();
    await next();
    const refusal = isUnanswered(inquiry.ctx) && this.matcher.refuse(inquiry);
    if (!refusal) return;
    sendRefusal(inquiry.ctx, refusal);
    if (refusal.status === 204) await this.#preflight(inquiry);
  }

  /** Runs the middleware of the route that a CORS preflight asks about, without its handler. */
  async #preflight(inquiry: Inquiry): Promise<void> {
    const { ctx } = inquiry;
    inquiry.method = ctx.get('Access-Control-Request-Method').trim().toUpperCase();
    const match = this.matcher.select(inquiry);
    if (match === undefined) return;
    enter(ctx, this.router, match);
    await compose(match.entry.route.middleware.map(({ run }) => run))(ctx);
  }
}
