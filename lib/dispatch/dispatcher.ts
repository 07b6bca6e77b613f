import type { Router } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { findFile } from '../handlers/static.js';
import { bind } from '../helpers/bound.js';
import { type Entry, WEBSOCKET } from '../matching/entry.js';
import type { Match } from '../matching/fit.js';
import { Inquiry } from '../matching/inquiry.js';
import type { Matcher } from '../matching/matcher.js';

import { isThenable } from '../values/kinds.js';
import { upgradeOf } from '../websocket/upgrade.js';
import { enter, preservingMatch, runEntry, varyByAccept } from './enter.js';
import { type MethodOverride, overrideMethod, withoutBody } from './method-override.js';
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
      const inquiry = new Inquiry(ctx);
      const candidates = this.matcher.candidates(inquiry);
      if (candidates.length === 0) return next();

      const method = upgradeOf(ctx.req) ? WEBSOCKET : (ctx.req.method ?? 'GET');
      const wanted = this.override.from.includes(method) ? this.override.wanted(ctx) : undefined;
      if (wanted !== undefined) return this.#routeOverridden(candidates, inquiry, wanted, next);
      return this.#route(candidates, inquiry, method, next);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  /** Runs the route that fits, or else passes the request on. `restore` undoes a method override. */
  #route(
    candidates: readonly Entry[],
    inquiry: Inquiry,
    method: string,
    next: Next,
    restore?: () => void,
  ): Promise<unknown> {
    const match = this.matcher.select(candidates, inquiry, method);
    if (match === undefined) return this.#pass(candidates, inquiry, method, next, restore);
    if (match.entry.dir === undefined) return this.#run(match, inquiry, next);
    return this.#serveFile(match, candidates, inquiry, method, next, restore);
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
    candidates: readonly Entry[],
    inquiry: Inquiry,
    method: string,
    next: Next,
    restore?: () => void,
  ): Promise<unknown> {
    const { entry, params } = match;
    if (await findFile(entry.dir as string, params)) return this.#run(match, inquiry, next);
    return this.#route(
      candidates.filter((it) => it !== entry),
      inquiry,
      method,
      next,
      restore,
    );
  }

  async #routeOverridden(
    candidates: readonly Entry[],
    inquiry: Inquiry,
    wanted: string | Promise<string | undefined>,
    next: Next,
  ): Promise<unknown> {
    const { ctx } = inquiry;
    const method = (await wanted) ?? ctx.method;
    if (method === ctx.method) return this.#route(candidates, inquiry, method, next);
    const restore = overrideMethod(ctx, method);
    const answer = (): Promise<unknown> => this.#route(candidates, inquiry, method, next, restore);
    return method === 'HEAD' ? withoutBody(ctx, answer, restore) : answer();
  }

  /** Lets the rest of the app try, and says why not only if it has no answer either. */
  async #pass(
    candidates: readonly Entry[],
    inquiry: Inquiry,
    method: string,
    next: Next,
    restore?: () => void,
  ): Promise<void> {
    const { ctx } = inquiry;
    restore?.();
    await next();
    const refusal = isUnanswered(ctx) && this.matcher.refuse(candidates, inquiry, method);
    if (!refusal) return;
    sendRefusal(ctx, refusal);
    if (refusal.status === 204) await this.#preflight(candidates, inquiry);
  }

  /** Runs the middleware of the route that a CORS preflight asks about, without its handler. */
  async #preflight(candidates: readonly Entry[], inquiry: Inquiry): Promise<void> {
    const method = inquiry.ctx.get('Access-Control-Request-Method').trim().toUpperCase();
    const match = this.matcher.select(candidates, inquiry, method);
    if (match === undefined) return;
    enter(inquiry.ctx, this.router, match);
    await compose(match.entry.route.middleware.map(({ run }) => run))(inquiry.ctx);
  }
}
