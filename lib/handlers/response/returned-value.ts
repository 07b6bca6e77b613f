import { EventEmitter } from 'node:events';
import type { ReadableStream } from 'node:stream/web';
import { types } from 'node:util';
import type { Context } from 'koa';
import { hasMethod, isPlainObject } from '../../base/objects.js';
import { Html } from '../views/html.js';
import { sendView } from '../views/send-view.js';
import { BoundView } from '../views/view.js';
import { htmlBody } from './body-setter.js';
import { asNodeStream, isReadable } from './foreign-stream.js';
import { warnAboutIgnoredValue } from './ignored-value.js';
import { isAsyncIterable, IterableStream } from './iterable-stream.js';
import { isSendable, SEND } from './sendable.js';
import { sendStream, watchBodyStream } from './streams.js';
import { isBlob, isFetched, isResponse, sendBlob, sendResponse } from './web-response.js';
import { fromWebStream } from './web-stream.js';

/**
 * Sets the body to a handler's return value. Values that an arrow function returns by accident are
 * ignored, such as the result of `ctx.status = 204`, `ctx.cookies.set(…)` or `setTimeout(…)`.
 */
export function sendReturned(ctx: Context, value: unknown): Promise<void> | undefined {
  const { response, res } = ctx;
  if (typeof value === 'string') {
    // Koa would replace the handler's `Content-Length` with the length of this string.
    if (isHeadWithLength(ctx)) return undefined;
    // Koa would send a string that starts with `<` as HTML, but it may be a user's text.
    if (!res.hasHeader('content-type')) res.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.body = value;
  } else if (typeof value !== 'object' || value === null) {
    return undefined;
  } else if (isSendable(value)) {
    const sending = value[SEND](ctx);
    return sending ? sending.then(() => watchBodyStream(ctx)) : watchBodyStream(ctx);
  } else if (Array.isArray(value) || (isPlainObject(value) && !isAsyncIterable(value))) {
    // It stays an object, for the middleware that reads or wraps `ctx.body`.
    response.body = value;
  } else if (value !== ctx && value !== ctx.req.socket) {
    return sendInstance(ctx, value);
  }
  return undefined;
}

function isHeadWithLength({ req, res, response }: Context): boolean {
  return req.method === 'HEAD' && response.body === undefined && res.hasHeader('content-length');
}

function sendInstance(ctx: Context, value: object): Promise<void> | undefined {
  const { response } = ctx;
  if (value instanceof BoundView) {
    sendView(ctx, value);
  } else if (value instanceof Html) {
    response.body = htmlBody(response, value);
  } else if (types.isUint8Array(value)) {
    response.body = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  } else if (hasMethod(value, 'getReader')) {
    return sendStream(ctx, fromWebStream(ctx, value as ReadableStream));
  } else if (isReadable(value)) {
    return sendStream(ctx, asNodeStream(value));
  } else if (hasMethod(value, 'toJSON')) {
    response.body = value;
    return watchBodyStream(ctx);
  } else if (isBlob(value)) {
    return sendBlob(ctx, value);
  } else if (isResponse(value) && !isFetched(value)) {
    return sendResponse(ctx, value);
  } else if (isAsyncIterable(value) && !(value instanceof EventEmitter)) {
    // Emitters, such as a readline interface, are excluded because `on(…)` returns them by
    // accident.
    return sendStream(ctx, new IterableStream(ctx, value[Symbol.asyncIterator]()));
  } else {
    warnAboutIgnoredValue(ctx, value);
  }
  return undefined;
}
