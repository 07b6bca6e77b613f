import { IncomingMessage } from 'node:http';
import type { Express, NextFunction, Request, Response } from 'express';
import type { Context, ExtendableContext, Next } from 'koa';
import { visitsOf } from '../dispatch/visit.js';
import { hasStatus } from '../handlers/body.js';
import { adoptBody, type ParsedRequest } from '../input/body.js';
import { Mistake } from '../mistakes/mistake.js';
import { isThenable } from '../values/kinds.js';
import { lazy } from '../values/memo.js';

type ExpressHandler = (req: Request, res: Response, next: NextFunction) => unknown;
type Outcome = 'next' | 'skip' | 'answered';

/**
 * Express middleware, or an Express handler, for use in the routes.
 *
 * @example app.use(fromExpress(helmet()));
 */
export function fromExpress(
  handler: ExpressHandler,
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  if (typeof handler !== 'function' || handler.length > 3) {
    throw new Mistake(
      'fromExpress takes (req, res, next). An error handler belongs on the Express app.',
    );
  }
  const middleware = async (given: ExtendableContext, next: Next): Promise<void> => {
    const ctx = given as Context;
    const [req, res] = dress(ctx);
    // Koa starts a response at 404, and Express at 200.
    const statusWasOpen = !hasStatus(ctx);
    if (statusWasOpen) res.statusCode = 200;
    let outcome: Outcome | undefined;
    try {
      outcome = await run(handler, req, res);
    } finally {
      if (outcome !== 'answered' && statusWasOpen && res.statusCode === 200) res.statusCode = 404;
    }
    adoptBody(ctx);
    if (outcome === 'answered') ctx.respond = false;
    // A guard that says next('route') must not be followed by the handler it guards.
    else await (outcome === 'skip' ? visitsOf(ctx.routes)[0]?.next() : next());
  };
  return Object.defineProperty(middleware, 'name', { value: handler.name || 'fromExpress' });
}

function run(handler: ExpressHandler, req: Request, res: Response): Promise<Outcome> {
  let answered = (): void => undefined;
  return new Promise<Outcome>((resolve, reject) => {
    answered = () => resolve('answered');
    if (res.destroyed) return answered();
    res.once('close', answered);
    const result = handler(req, res, (signal?: unknown) => {
      if (signal === 'route' || signal === 'router') resolve('skip');
      else if (signal) reject(signal);
      else resolve('next');
    });
    if (isThenable(result)) result.then(undefined, reject);
  }).finally(() => res.off('close', answered));
}

/** Express itself, if it is installed. Middleware that needs only Node's API does without. */
const installedExpress = lazy((): Express | undefined => {
  try {
    return (require('express') as () => Express)();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
});

/** Gives Node's request and response what an Express app would have put on them. */
function dress(ctx: Context): [Request, Response] {
  const [req, res] = [ctx.req as Request, ctx.res as Response];
  if (!('res' in req && 'locals' in res)) {
    const express = req instanceof IncomingMessage ? installedExpress() : undefined;
    if (express) {
      Object.setPrototypeOf(req, express.request);
      Object.setPrototypeOf(res, express.response);
    }
    Object.assign(res, { req, locals: ctx.state });
    // As own values, so that Koa's proxy settings hold and not those of the blank Express app.
    const { query, ip, ips, protocol, hostname, originalUrl } = ctx;
    for (const [name, value] of Object.entries({
      query,
      ip,
      ips,
      protocol,
      hostname,
      originalUrl,
      baseUrl: '',
      res,
    })) {
      Object.defineProperty(req, name, {
        value,
        writable: true,
        configurable: true,
        enumerable: true,
      });
    }
  }
  req.params = (ctx.params ?? {}) as Request['params'];
  req.body = (ctx.request as ParsedRequest).body ?? (req.body as unknown);
  return [req, res];
}
