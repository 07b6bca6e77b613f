import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import type { Request, Response } from 'express';
import type Koa from 'koa';
import { asError } from '../errors/report.js';
import { adoptBody, type ParsedRequest } from '../input/body.js';
import { isConsumed } from '../input/bytes.js';
import { checkKeys } from '../mistakes/mistake.js';
import type { Routes } from '../types/routes.js';
import { koaHosts } from './koa-host.js';

type ExpressNext = (error?: unknown) => void;

// The half of Koa's `callback()` that runs middleware and sends the response. Its types omit it.
type Host = Koa & { handleRequest(ctx: Koa.Context, run: () => Promise<unknown>): Promise<void> };

/**
 * The routes as Express middleware. An unmatched request goes on to `next()`, unless
 * `fallthrough` is false: then the router answers 404, 405, 406, 415 and 426 itself.
 *
 * @example expressApp.use(toExpress(routes));
 */
export function toExpress(
  routes: Routes,
  options: { fallthrough?: boolean } = {},
): (req: IncomingMessage, res: ServerResponse, next: ExpressNext) => void {
  checkKeys(options, ['fallthrough']);
  if (typeof routes !== 'function') throw new TypeError('toExpress takes what orion() returns.');
  const { fallthrough = true } = options;
  const hostFor = koaHosts();

  return function orionRoutes(request, response, next) {
    const [req, res] = [request as Request, response as Response];
    const host = hostFor(req) as Host;
    const ctx = contextFor(host, req, res);
    const statusBefore = res.statusCode;

    let handedBack = false;
    const handBack = (error?: unknown): void => {
      // Express has the request already, and an error after that can only be logged.
      if (handedBack) return void host.emit('error', asError(error), ctx);
      handedBack = true;
      ctx.respond = false;
      // Express takes a 404 left on the response for the status of whatever comes next.
      if (error !== undefined || !('_explicitStatus' in ctx.response)) {
        res.statusCode = statusBefore;
      }
      if (error !== undefined) dropBody(ctx);
      shareBody(ctx, req);
      next(error);
    };
    const leave = async (): Promise<void> => {
      if (!fallthrough) return;
      handBack();
      if (ctx._matchedRoute !== undefined) await finished(res).catch(() => undefined);
    };
    // Koa calls this for a body that cannot be sent, and with nothing once the response has ended.
    ctx.onerror = (error?: Error | null): void => {
      if (!error || ctx.respond === false) return;
      if (ctx.headerSent || !ctx.writable) host.emit('error', error, ctx);
      else handBack(error);
    };
    void host.handleRequest(ctx, () =>
      routes(ctx, leave).catch((error: unknown) => handBack(error || asError(error))),
    );
  };
}

function contextFor(host: Koa, req: Request, res: Response): Koa.Context {
  const ctx = host.createContext(req, res) as Koa.Context;
  ctx.state = res.locals;
  ctx.originalUrl = ctx.request.originalUrl = req.originalUrl;
  ctx.mountPath = req.baseUrl;
  adoptBody(ctx);
  return ctx;
}

/** A body that was read on our side is gone from the stream, so Express gets it parsed. */
function shareBody(ctx: Koa.Context, req: Request): void {
  const { body } = ctx.request as ParsedRequest;
  if (body !== undefined && body !== req.body && isConsumed(req)) {
    Object.assign(req, { body, _body: true });
  }
}

function dropBody({ res, body }: Koa.Context): void {
  if (res.headersSent) return;
  res.statusMessage = '';
  if (body === undefined) return;
  res.removeHeader('Content-Type');
  res.removeHeader('Content-Length');
}
