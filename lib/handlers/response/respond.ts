import type { Context, Next } from 'koa';
import { isPlainObject, isThenable } from '../../base/objects.js';
import { asError } from '../../http/error-report.js';
import type { KoaMiddleware } from '../../route/route.js';
import { abortOnError } from './abort-on-error.js';
import { interceptBodySetter } from './body-setter.js';
import {
  bypassesKoa,
  restoreKoaStatus,
  restoreStatusWhenKoaResponds,
  useDefaultStatus,
} from './default-status.js';
import { hasResponseBody, hasStatus, isTakenOver } from './response-state.js';
import { sendReturned } from './returned-value.js';
import { isSendable } from './sendable.js';
import { watchBodyStream } from './streams.js';

/** Where dispatch leaves the `Content-Type` that negotiation chose. */
export const CHOSEN_TYPE = Symbol('chosen type');

/** Where the Express host leaves the page that `ctx.render` has made the body. */
export const RENDERED = Symbol('rendered');

/**
 * Runs a handler and sends what it returns. The call is synchronous unless the handler or the body
 * needs a promise.
 */
export function respond(handler: KoaMiddleware, ctx: Context, next: Next): unknown {
  const before = ctx.response.body;
  let passedOn = false;
  let result: unknown;
  interceptBodySetter(ctx);
  useDefaultStatus(ctx);
  try {
    result = handler(ctx, () => {
      passedOn = true;
      restoreKoaStatus(ctx);
      return next();
    });
  } catch (error) {
    rethrow(ctx, error);
  }
  if (!isThenable(result)) return passedOn ? keepBody(ctx) : finish(ctx, before, result);
  restoreStatusWhenKoaResponds(ctx);
  return result.then(
    (value) => (passedOn ? keepBody(ctx) : finish(ctx, before, value)),
    (error: unknown) => rethrow(ctx, error),
  );
}

export function withResponse(handler: KoaMiddleware): KoaMiddleware {
  return (ctx, next) => respond(handler, ctx, next);
}

/**
 * Wraps middleware or a mounted app, so that its body streams and errors are handled like those of
 * a handler.
 */
export function withBodyHandling(step: KoaMiddleware): KoaMiddleware {
  return (ctx, next) =>
    Promise.resolve(step(ctx, next)).then(
      () => keepBody(ctx),
      (error: unknown) => rethrow(ctx, error),
    );
}

function finish(ctx: Context, before: unknown, returned: unknown): Promise<void> | undefined {
  restoreKoaStatus(ctx);
  const { body } = ctx.response;
  if (isTakenOver(ctx)) return keepBody(ctx, returned);
  if (body !== before) {
    const isDraft = returned !== undefined && returned !== body && body === ctx[RENDERED];
    return isDraft ? replaceRendered(ctx, returned) : watchBodyStream(ctx);
  }
  const sending = sendReturned(ctx, returned);
  if (!sending && !hasStatus(ctx)) sendNothing(ctx);
  return sending;
}

/** Leaves the response as the app has made it. */
function keepBody(ctx: Context, returned?: unknown): Promise<void> | undefined {
  const { res, response } = ctx;
  const isUnfinished = res.headersSent && !res.writableEnded && !bypassesKoa(ctx);
  if (isUnfinished && !hasResponseBody(ctx)) {
    // Without a body, Koa would add the status text to what has been written.
    response.body = isTextOrData(returned) ? returned : '';
    // Koa now ends the response. On some hosts, a later write would end the process.
    res.on('error', (error) => ctx.app.emit('error', error, ctx));
  }
  return watchBodyStream(ctx);
}

function isTextOrData(value: unknown): boolean {
  if (isPlainObject(value)) return !isSendable(value);
  return typeof value === 'string' || Array.isArray(value);
}

function sendNothing({ method, res, response }: Context): void {
  // In a HEAD response, these headers describe the body that a GET would get.
  if (method === 'HEAD' && (res.hasHeader('content-length') || res.hasHeader('content-type'))) {
    response.status = 200;
  } else {
    response.body = '';
    res.removeHeader('content-type');
  }
}

/** A handler may render a template, such as an email, and then return a different response. */
function replaceRendered(ctx: Context, returned: unknown): Promise<void> | undefined {
  const { response } = ctx;
  const { body, type } = response;
  if (type === 'text/html') response.remove('Content-Type');
  const sending = sendReturned(ctx, returned);
  if (!sending && response.body === body) response.type = type;
  return sending;
}

function rethrow(ctx: Context, error: unknown): never {
  restoreKoaStatus(ctx);
  if (ctx.res.headersSent) abortOnError(ctx);
  // Koa treats `null` and `undefined` as no error, and would never respond.
  throw error ?? asError(error);
}

/**
 * Sets the negotiated type only while the handler runs. If it were set earlier, or kept after an
 * error or `next()`, plain text from other middleware would be sent as HTML or JSON.
 */
export function withChosenType(step: KoaMiddleware): KoaMiddleware {
  return (ctx, next) => {
    const type = ctx[CHOSEN_TYPE] as string | undefined;
    if (type === undefined || ctx.res.headersSent || ctx.res.hasHeader('content-type')) {
      return step(ctx, next);
    }
    ctx.res.setHeader('Content-Type', type);
    try {
      const result = step(ctx, () => {
        removeChosenType(ctx, type);
        return next();
      });
      if (!isThenable(result)) return fixChosenType(ctx, type);
      return result.then(
        () => fixChosenType(ctx, type),
        (error: unknown) => fail(ctx, type, error),
      );
    } catch (error) {
      return fail(ctx, type, error);
    }
  };
}

function removeChosenType({ res, response }: Context, type: string): void {
  if (res.headersSent || response.body !== undefined) return;
  if (res.getHeader('content-type') === type) res.removeHeader('content-type');
}

function fail(ctx: Context, type: string, error: unknown): never {
  removeChosenType(ctx, type);
  throw error;
}

function fixChosenType(ctx: Context, type: string): void {
  const { response } = ctx;
  const { body } = response;
  if (typeof body === 'object') {
    // Koa 2 sets application/json for every object, even if application/ld+json or a version was
    // negotiated.
    if (
      /\+json|^application\/json; (?!charset=utf-8$)/.test(type) &&
      response.type === 'application/json'
    ) {
      response.type = type;
    }
  } else if (body === 'null' && !hasStatus(ctx)) {
    // With a JSON type in place, Koa 3 turns `ctx.body = null` into a 404 that says `null`.
    response.remove('Content-Type');
    response.body = null;
  }
}
