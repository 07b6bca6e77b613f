import type { Router } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { findFile } from '../handlers/static.js';
import { bind } from '../helpers/bound.js';
import { WEBSOCKET } from '../matching/entry.js';
import type { Match } from '../matching/fit.js';
import { Inquiry } from '../matching/inquiry.js';
import type { Matcher } from '../matching/matcher.js';
import { isThenable } from '../values/kinds.js';
import { upgradeOf } from '../websocket/upgrade.js';
import { enter, preservingMatch, runEntry, varyByAccept } from './enter.js';
import {
  type MethodOverride,
  overrideMethod,
  type Restore,
  type Wanted,
  withoutBody,
} from './method-override.js';
import { isUnanswered, sendRefusal } from './refusals.js';
import { type LinkSettings, Visit } from './visit.js';

const DONE = Promise.resolve();

/** Takes a request from Koa to its route. Nothing here is async unless the request makes it so. */
export class Dispatcher {
  constructor(
    private readonly router: Router,
    private readonly matcher: Matcher,
    private readonly override: MethodOverride,
    private readonly links: LinkSettings,
  ) {}

  dispatch(ctx: Context, next: Next): Promise<unknown> {
    const followsMatch = ctx.routes !== undefined && ctx.params !== undefined;
    return followsMatch
      ? preservingMatch(ctx, this.#visit.bind(this, ctx, next))
      : this.#visit(ctx, next);
  }

  #visit(ctx: Context, next: Next): Promise<unknown> {
    try {
      ctx.routes = bind(new Visit(this.links, ctx, next));
      const inquiry = new Inquiry(ctx, this.matcher.index);
      if (inquiry.candidates.length === 0) return next();

      if (upgradeOf(ctx.req)) inquiry.method = WEBSOCKET;
      const wanted = this.override.from.includes(inquiry.method)
        ? this.override.wanted(ctx)
        : undefined;
      return wanted === undefined
        ? this.#route(inquiry, next)
        : this.#routeOverridden(inquiry, wanted, next);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs the route that fits, or else passes the request on. */
  #route(inquiry: Inquiry, next: Next, restore?: Restore): Promise<unknown> {
    const match = this.matcher.select(inquiry);
    if (match === undefined) return this.#pass(inquiry, next, restore);
    if (match.entry.dir === undefined) return this.#run(match, inquiry, next);
    return this.#serveFile(match, inquiry, next, restore);
  }

  #run(match: Match, { ctx, negotiated }: Inquiry, next: Next): Promise<unknown> {
    enter(ctx, this.router, match);
    if (negotiated) varyByAccept(ctx);
    const result = runEntry(match.entry, ctx, next);
    return isThenable(result) ? Promise.resolve(result) : DONE;
  }

  /** The file is looked for first, so that a missing one sets off none of the route's middleware. */
  async #serveFile(
    match: Match,
    inquiry: Inquiry,
    next: Next,
    restore?: Restore,
  ): Promise<unknown> {
    const { entry, params } = match;
    if (await findFile(entry.dir as string, params)) return this.#run(match, inquiry, next);
    inquiry.dismiss(entry);
    return this.#route(inquiry, next, restore);
  }

  async #routeOverridden(inquiry: Inquiry, wanted: Wanted, next: Next): Promise<unknown> {
    const { ctx } = inquiry;
    inquiry.method = (await wanted) ?? ctx.method;
    if (inquiry.method === ctx.method) return this.#route(inquiry, next);
    const restore = overrideMethod(ctx, inquiry.method);
    const answer = (): Promise<unknown> => this.#route(inquiry, next, restore);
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
