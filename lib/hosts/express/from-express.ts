import type { Context, ExtendableContext, Next } from 'koa';
import { withValues } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import { routerStatesOf } from '../../dispatch/router-state.js';
import { abortOnError } from '../../handlers/response/abort-on-error.js';
import {
  restoreKoaStatus,
  restoreStatusWhenKoaResponds,
  useDefaultStatus,
} from '../../handlers/response/default-status.js';
import { keepStatus } from '../../handlers/response/koa-private.js';
import { callHandler, type ExpressHandler, type NextCall } from './call-handler.js';
import { extendRequest } from './extend-request.js';
import { LateErrors } from './late-errors.js';
import { abortResponse } from './response-end.js';
import { clearStatusText, exposeBody } from './share-body.js';

/**
 * Converts Express middleware, or an Express handler, router or app, to Koa middleware.
 *
 * @example app.use(fromExpress(helmet()));
 */
export function fromExpress(
  handler: ExpressHandler,
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  if (typeof handler !== 'function' || handler.length > 3) {
    throw new OrionError(
      'fromExpress takes (req, res, next). An error handler belongs on the Express app.',
    );
  }
  const middleware = async (given: ExtendableContext, next: Next): Promise<void> => {
    const ctx = given as Context;
    const late = new LateErrors(ctx);
    const nextCall = await run(handler, ctx, late);
    if (nextCall === undefined) {
      ctx.respond = false;
      return;
    }
    // A guard that says next('route') must not be followed by the handler it guards.
    const rest = async (): Promise<unknown> => (nextCall.skips ? leaveRouter(ctx) : next());
    await late.during(nextCall.scope?.runInAsyncScope(rest) ?? rest());
  };
  return Object.defineProperty(middleware, 'name', { value: handler.name || 'fromExpress' });
}

/** Runs the handler, and then restores the request for Koa unless the handler has responded. */
async function run(
  handler: ExpressHandler,
  ctx: Context,
  late: LateErrors,
): Promise<NextCall | undefined> {
  const restore = extendRequest(ctx, handler);
  const copyBodyBack = exposeBody(ctx);
  const restoreStatus = useExpressStatus(ctx);
  const returnToKoa = (): void => {
    restore();
    restoreStatus();
  };
  try {
    const nextCall = await callHandler(handler, ctx, (error) => late.add(error));
    if (nextCall) returnToKoa();
    return nextCall;
  } catch (error) {
    returnToKoa();
    // HTTP/2 hands Koa the error a second time, and it must be reported once.
    if (ctx.res.headersSent) abortOnError(ctx);
    abortResponse(ctx.res, error);
    throw error;
  } finally {
    copyBodyBack();
  }
}

/** Koa starts a response at 404 and Express at 200, and Koa keeps only a status set through it. */
function useExpressStatus(ctx: Context): () => void {
  const { res } = ctx;
  const before = res.statusCode;
  clearStatusText(ctx);
  useDefaultStatus(ctx);
  restoreStatusWhenKoaResponds(ctx);
  const initial = res.statusCode;
  return () => {
    if (res.headersSent) return;
    if (res.statusCode !== initial) keepStatus(ctx);
    else if (initial !== before) restoreKoaStatus(ctx);
  };
}

async function leaveRouter(ctx: Context): Promise<void> {
  const [state] = routerStatesOf(ctx.routes);
  // If no route matched, or this is a route's preflight, the rest of the app has already run.
  const isPreflight = ctx.method === 'OPTIONS' && ctx.status === 204;
  if (state === undefined || ctx._matchedRoute === undefined || isPreflight) return;
  // Restore the mount's prefix. Otherwise `/old/admin` would continue as `/admin` and bypass that
  // path's guards.
  await withValues(ctx, { url: state.url, mountPath: state.mountPath }, state.next);
}
