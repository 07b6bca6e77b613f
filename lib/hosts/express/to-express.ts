import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Request, Response } from 'express';
import type Koa from 'koa';
import { checkKeys } from '../../base/orion-error.js';
import { hasExplicitStatus, keepStatus } from '../../handlers/response/koa-private.js';
import { hasResponseBody, removeBodyHeaders } from '../../handlers/response/response-state.js';
import { adoptBody } from '../../http/body/read.js';
import { asError } from '../../http/error-report.js';
import type { Routes } from '../routes.js';
import { koaApps } from './koa-app.js';
import { abortResponse, isResponseOver, whenResponseOver } from './response-end.js';
import { clearStatusText, shareBody } from './share-body.js';

type ExpressNext = (error?: unknown) => void;

// The half of Koa's `callback()` that runs middleware and sends the response. Its types omit it.
type KoaApp = Koa & { handleRequest(ctx: Koa.Context, run: () => Promise<unknown>): Promise<void> };

/**
 * Converts the routes to Express middleware. By default, an unmatched request goes on to `next()`.
 *
 * @example expressApp.use(toExpress(routes));
 */
export function toExpress(
  routes: Routes,
  options: {
    /**
     * Whether an unmatched request goes on to the next Express middleware. The default is `true`.
     * With `false`, the router itself responds with 404, 405, 406, 415 or 426.
     */
    fallthrough?: boolean;
  } = {},
): (req: IncomingMessage, res: ServerResponse, next: ExpressNext) => void {
  checkKeys(options, ['fallthrough']);
  if (typeof routes !== 'function') throw new TypeError('toExpress takes what orion() returns.');
  const { fallthrough = true } = options;
  const koaFor = koaApps();

  return function orionRoutes(request, response, next) {
    const [req, res] = [request as Request, response as Response];
    const koa = koaFor(req) as KoaApp;
    const ctx = contextFor(koa, req, res);
    const statusBefore = res.statusCode;
    const place = { params: req.params, baseUrl: req.baseUrl, next: req.next };

    let handedBack = false;
    const handBack = (error?: unknown): void => {
      // The request is already back in Express, so this error can only be logged.
      if (handedBack) return void koa.emit('error', asError(error), ctx);
      handedBack = true;
      ctx.respond = false;
      clearStatusText(ctx);
      // Express would use a 404 left on the response as the status of the next handler.
      const keepsStatus = error === undefined && hasExplicitStatus(ctx);
      if (!keepsStatus && !res.headersSent) res.statusCode = statusBefore;
      if (error !== undefined) resetForError(res, error);
      if (error !== undefined && hasResponseBody(ctx)) removeBodyHeaders(ctx);
      dropBody(ctx);
      shareBody(ctx);
      Object.assign(req, place);
      next(error);
    };
    const leave = async (): Promise<void> => {
      if (!fallthrough) return;
      handBack();
      if (ctx._matchedRoute === undefined || isResponseOver(req, res)) return;
      await new Promise<void>((resolve) => whenResponseOver(req, res, resolve));
    };
    // Koa calls this for a body that cannot be sent, and with nothing once the response has ended.
    ctx.onerror = (error?: Error | null): void => {
      if (!error) return;
      if (ctx.writable && !ctx.headerSent) return handBack(error);
      if (ctx.respond === false && isResponseOver(req, res)) return;
      if (!handedBack) abortResponse(res, error);
      koa.emit('error', error, ctx);
    };
    void koa.handleRequest(ctx, () => {
      // Koa has just set 404. Any status but Express's default was chosen by earlier middleware.
      if (statusBefore !== 200) {
        res.statusCode = statusBefore;
        keepStatus(ctx);
      }
      return routes(ctx, leave).catch((error: unknown) => handBack(forNext(error)));
    });
  };
}

function contextFor(koa: Koa, req: Request, res: Response): Koa.Context {
  const { locals } = res;
  const ctx = koa.createContext(req, res) as Koa.Context;
  ctx.state = locals;
  ctx.originalUrl = ctx.request.originalUrl = req.originalUrl;
  ctx.mountPath = req.baseUrl;
  adoptBody(ctx);
  return ctx;
}

/**
 * Express does not treat a falsy value, `'route'` or `'router'` as an error, so these are wrapped
 * in an `Error`.
 */
function forNext(thrown: unknown): unknown {
  return !thrown || thrown === 'route' || thrown === 'router' ? asError(thrown) : thrown;
}

function resetForError(res: Response, error: unknown): void {
  if (res.headersSent) abortResponse(res, error);
  else res.statusMessage = '';
}

/** Express will send a body of its own. */
function dropBody({ res, body }: Koa.Context): void {
  if (res.headersSent || body === undefined) return;
  res.removeHeader('Content-Type');
  res.removeHeader('Content-Length');
}
