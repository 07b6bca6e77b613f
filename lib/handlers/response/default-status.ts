import type { Context, Response } from 'koa';
import { accessorReplacer } from '../../base/original.js';
import { hasExplicitStatus } from './koa-private.js';

// Koa starts every response at 404, so a handler that writes directly to `ctx.res` would send 404.
// While a handler runs, `res.statusCode` is therefore 200, but `ctx.status` still reads 404.

const HAS_DEFAULT_STATUS = Symbol('200 is assumed');
const RESPOND = Symbol('value of respond');

type Marked = Response & { [HAS_DEFAULT_STATUS]?: boolean };
type Watched = Context & { [RESPOND]: unknown };

const replaceStatus = accessorReplacer('status', (original) => ({
  get status(): unknown {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-member-access
    return hasDefaultStatus(this as Response) ? 404 : (super.status as unknown);
  },
  set status(status: unknown) {
    Reflect.set(original, 'status', status, this);
  },
}));

const WATCHED_RESPOND: PropertyDescriptor & ThisType<Context> = {
  configurable: true,
  get(): unknown {
    restoreKoaStatus(this);
    return this[RESPOND];
  },
  set(respond: unknown) {
    this[RESPOND] = respond;
  },
};

export function useDefaultStatus(ctx: Context): void {
  const response: Marked = ctx.response;
  if (ctx.res.statusCode !== 404 || hasExplicitStatus(ctx)) return;
  if (response[HAS_DEFAULT_STATUS] === undefined) replaceStatus(response);
  response[HAS_DEFAULT_STATUS] = true;
  ctx.res.statusCode = 200;
}

/** Puts Koa's 404 back, unless a status has been chosen or the handler has taken `ctx.res` over. */
export function restoreKoaStatus(ctx: Context): void {
  const response: Marked = ctx.response;
  if (response[HAS_DEFAULT_STATUS] !== true) return;
  if (hasDefaultStatus(response) && !bypassesKoa(ctx)) ctx.res.statusCode = 404;
  response[HAS_DEFAULT_STATUS] = false;
}

/**
 * If middleware does not await `next()`, Koa responds while an async handler is still running, and
 * must then send its 404. The only sign of this is that Koa first reads `ctx.respond`.
 */
export function restoreStatusWhenKoaResponds(ctx: Context): void {
  if (RESPOND in ctx || !hasDefaultStatus(ctx.response)) return;
  (ctx as Watched)[RESPOND] = ctx.respond;
  Object.defineProperty(ctx, 'respond', WATCHED_RESPOND);
}

/** Whether `ctx.respond` is false. Unlike reading that property, this is safe inside a handler. */
export function bypassesKoa(ctx: Context): boolean {
  return (RESPOND in ctx ? ctx[RESPOND] : ctx.respond) === false;
}

function hasDefaultStatus(response: Marked): boolean {
  const { res } = response;
  return (
    response[HAS_DEFAULT_STATUS] === true &&
    !hasExplicitStatus({ response }) &&
    res.statusCode === 200 &&
    !res.headersSent
  );
}
