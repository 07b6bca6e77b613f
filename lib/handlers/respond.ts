import type { Context, Next } from 'koa';
import type { Step } from '../route/route.js';
import { isThenable } from '../values/kinds.js';
import { hasStatus, isTakenOver, sendReturned } from './body.js';

/** Where dispatch leaves the `Content-Type` that negotiation chose. */
export const CHOSEN_TYPE = Symbol('chosen type');

/** Runs a handler and sends what it returns, with no promise unless it makes one. */
export function respond(handler: Step, ctx: Context, next: Next): unknown {
  const before = ctx.response.body;
  let passedOn = false;
  const result = handler(ctx, () => {
    passedOn = true;
    return next();
  });
  if (isThenable(result)) return result.then((value) => passedOn || finish(ctx, before, value));
  return passedOn || finish(ctx, before, result);
}

export function responding(handler: Step): Step {
  return (ctx, next) => respond(handler, ctx, next);
}

function finish(ctx: Context, before: unknown, returned: unknown): void {
  if (ctx.response.body !== before || isTakenOver(ctx)) return;
  sendReturned(ctx, returned);
  if (hasStatus(ctx)) return;
  ctx.response.body = '';
  ctx.res.removeHeader('content-type');
}

/**
 * Sets the negotiated type for the handler alone. Were it set any earlier, or left after a throw
 * or a `next()`, somebody else's plain text would go out as HTML or JSON.
 */
export function withChosenType(step: Step): Step {
  return (ctx, next) => {
    const type = ctx[CHOSEN_TYPE] as string | undefined;
    if (type === undefined || ctx.res.headersSent || ctx.res.hasHeader('content-type')) {
      return step(ctx, next);
    }
    ctx.res.setHeader('Content-Type', type);
    try {
      const result = step(ctx, () => {
        withdraw(ctx, type);
        return next();
      });
      if (!isThenable(result)) return settle(ctx, type);
      return result.then(
        () => settle(ctx, type),
        (error: unknown) => fail(ctx, type, error),
      );
    } catch (error) {
      return fail(ctx, type, error);
    }
  };
}

function withdraw({ res, response }: Context, type: string): void {
  if (res.headersSent || response.body !== undefined) return;
  if (res.getHeader('content-type') === type) res.removeHeader('content-type');
}

function fail(ctx: Context, type: string, error: unknown): never {
  withdraw(ctx, type);
  throw error;
}

function settle(ctx: Context, type: string): void {
  const { response } = ctx;
  const { body } = response;
  if (typeof body === 'object') {
    // Koa 2 calls every object application/json, also where application/ld+json was chosen.
    if (type.includes('+json') && response.type === 'application/json') response.type = type;
  } else if (body === 'null' && !hasStatus(ctx)) {
    // With a JSON type in place, Koa 3 turns `ctx.body = null` into a 404 that says `null`.
    response.remove('Content-Type');
    response.body = null;
  }
}
