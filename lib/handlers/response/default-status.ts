import type { Context, Response } from 'koa';
import { descriptorOf } from '../../base/objects.js';
import { hasExplicitStatus } from './koa-private.js';

// Koa starts every response at 404, so a handler that writes to `ctx.res` would send that. While a
// handler runs, Node's response has Node's own default, and `ctx.status` goes on reading 404.

const ASSUMED = Symbol('200 is assumed');

type Marked = Response & { [ASSUMED]?: boolean };

export function assumeOk(ctx: Context): void {
  const response: Marked = ctx.response;
  if (ctx.res.statusCode !== 404 || hasExplicitStatus(ctx)) return;
  response[ASSUMED] = true;
  ctx.res.statusCode = 200;
}

/** Puts Koa's 404 back, unless a status has been chosen or the handler has taken `ctx.res` over. */
export function stopAssuming(ctx: Context): void {
  const response: Marked = ctx.response;
  if (isAssumed(response) && ctx.respond !== false) ctx.res.statusCode = 404;
  response[ASSUMED] = false;
}

function isAssumed(response: Marked): boolean {
  const { res } = response;
  return (
    response[ASSUMED] === true &&
    !hasExplicitStatus({ response }) &&
    res.statusCode === 200 &&
    !res.headersSent
  );
}

/** Makes `ctx.status` read 404 for as long as 200 is only assumed. */
export function hideAssumption(appResponse: object): void {
  const koa = descriptorOf(appResponse, 'status');
  Object.defineProperty(appResponse, 'status', {
    ...koa,
    get(this: Marked): unknown {
      return isAssumed(this) ? 404 : koa.get?.call(this);
    },
  });
}
