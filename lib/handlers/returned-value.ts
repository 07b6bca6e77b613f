import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { types } from 'node:util';
import type { Context } from 'koa';
import { hasMethod, isPlainObject } from '../base/objects.js';
import { isJson } from '../http/media-type.js';
import { isSendable, SEND } from './sendable.js';
import { ownBody, ownStream } from './streams.js';
import { Html } from './views/html.js';
import { sendView } from './views/send-view.js';
import { BoundView } from './views/view.js';

/**
 * Makes a handler's returned value the body. Whatever an arrow function returns by accident
 * (`ctx.status = 204`, `ctx.cookies.set(…)`, a timer) is left out.
 */
export function sendReturned(ctx: Context, value: unknown): Promise<void> | undefined {
  const { response, res } = ctx;
  if (typeof value === 'string') {
    // Koa would call a string that starts with `<` HTML, and it may be a user's text.
    if (!res.hasHeader('content-type')) res.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.body = value;
  } else if (typeof value !== 'object' || value === null || value === ctx) {
    return undefined;
  } else if (isSendable(value)) {
    const sending = value[SEND](ctx);
    return sending ? sending.then(() => ownBody(ctx)) : ownBody(ctx);
  } else if (value instanceof BoundView) {
    sendView(ctx, value);
  } else if (value instanceof Html) {
    if (response.type === '' || isJson(response.type)) response.type = 'html';
    response.body = value.toHTML();
  } else if (types.isUint8Array(value)) {
    response.body = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  } else if (hasMethod(value, 'getReader')) {
    return sendStream(ctx, Readable.fromWeb(value as ReadableStream));
  } else if (value instanceof Readable) {
    return sendStream(ctx, value);
  } else if (isData(value) || (hasMethod(value, 'pipe') && hasMethod(value, 'read'))) {
    response.body = value;
    return ownBody(ctx);
  }
  return undefined;
}

/** Made the body only once it has started, as Koa 2 would answer its failure past all middleware. */
async function sendStream(ctx: Context, stream: Readable): Promise<void> {
  await ownStream(ctx, stream);
  ctx.response.body = stream;
}

function isData(value: object): boolean {
  return Array.isArray(value) || isPlainObject(value) || hasMethod(value, 'toJSON');
}
