import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import type { NextFunction, Request, Response } from 'express';
import type { Context } from 'koa';
import { isPlainObject, isThenable } from '../../base/objects.js';
import { asError, type KoaError } from '../../http/error-report.js';
import { isErrorStatus } from '../../http/http-error.js';
import { isResponseOver, whenResponseOver } from './response-end.js';

export type ExpressHandler = (req: Request, res: Response, next: NextFunction) => unknown;

/** A call of `next` without an error. */
export interface NextCall {
  /** Whether the call was `next('route')` or `next('router')`. */
  readonly skips: boolean;
  /** The async context of the call, for middleware such as `storage.run(value, next)`. */
  readonly scope: AsyncResource | undefined;
}

/**
 * Marks the async context of one call of a handler. A connection pool or a stream may call back in
 * the context of another request, and the rest of this request must not run there.
 */
const currentCall = new AsyncLocalStorage<symbol>();

/**
 * Runs a handler until it calls `next`, fails, or the response ends, whichever comes first.
 * Resolves to `undefined` if the response ended. Later errors go to `onLateError`.
 */
export function callHandler(
  handler: ExpressHandler,
  ctx: Context,
  onLateError: (error: unknown) => void,
): Promise<NextCall | undefined> {
  const [req, res] = [ctx.req as Request, ctx.res as Response];
  if (isResponseOver(req, res)) return Promise.resolve(undefined);
  const statusBefore = res.statusCode;

  return new Promise((resolve, reject) => {
    let settled = false;
    let returnedPromise = false;
    const call = Symbol();
    const settle = (nextCall?: NextCall): void => {
      settled = true;
      stopWaiting();
      resolve(nextCall);
    };
    const fail = (thrown: unknown): void => {
      if (settled) return onLateError(errorOf(thrown));
      reject(errorOf(thrown, res.statusCode === statusBefore ? undefined : res.statusCode));
      settle();
    };
    const next = (signal?: unknown): void => {
      const skips = signal === 'route' || signal === 'router';
      if (signal && !skips) return fail(signal);
      const inContext = returnedPromise || currentCall.getStore() === call;
      settle({ skips, scope: inContext ? new AsyncResource('fromExpress') : undefined });
    };
    const stopWaiting = whenResponseOver(req, res, settle);

    // `sendFile`, `download`, `format` and `render` report their errors through `req.next`.
    req.next = next;
    try {
      const result = currentCall.run(call, handler, req, res, next);
      if (!isThenable(result)) return;
      returnedPromise = true;
      result.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  });
}

/**
 * Koa reads a status only from an `Error`. Express also reads it from a plain object or the
 * response.
 */
function errorOf(thrown: unknown, status?: number): unknown {
  if (!thrown) return asError(thrown);
  if (isPlainObject(thrown) && isErrorStatus(thrown.status ?? thrown.statusCode)) {
    return Object.assign(new Error(), thrown);
  }
  if (thrown instanceof Error && isErrorStatus(status)) {
    const error: KoaError = thrown;
    if (!isErrorStatus(error.status ?? error.statusCode)) Reflect.set(error, 'status', status);
  }
  return thrown;
}
