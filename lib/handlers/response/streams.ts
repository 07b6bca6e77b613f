import { finished, Readable, Stream } from 'node:stream';
import { types } from 'node:util';
import type { Context } from 'koa';
import { hasMethod } from '../../base/objects.js';
import { originalMethod } from '../../base/original.js';
import { asError } from '../../http/error-report.js';
import { whenEnded } from '../../http/response-end.js';
import { abortOnError } from './abort-on-error.js';
import { isOpen } from './response-state.js';
import { fromWebStream } from './web-stream.js';

// Koa 3 listens for a body stream's errors only after all middleware has finished, and can then
// only close the connection. Koa 2 listens immediately, but leaves a partly sent response hanging.

/** Milliseconds that the middleware around a handler is kept waiting for a stream's first byte. */
const FIRST_BYTE_TIMEOUT = 100;

const watchedStreams = new WeakSet<object>();

/** If the body is a stream, handles its errors and its cleanup. */
export function watchBodyStream(ctx: Context): Promise<void> | undefined {
  const { response } = ctx;
  if (typeof response.body !== 'object') return undefined;
  if (response.body instanceof ReadableStream && !response.body.locked) {
    // Not `response.length`, which without this header is the length of the body as JSON.
    const length = Number(response.get('Content-Length'));
    response.body = fromWebStream(ctx, response.body);
    if (length) response.length = length;
  }
  const { body } = response;
  if (!(body instanceof Stream) || watchedStreams.has(body)) return undefined;
  return watchStream(ctx, body as Readable).catch((error: unknown) => {
    // Koa 2 has already responded.
    if (ctx.res.writableEnded) return;
    if (response.body === body) response.body = '';
    throw error;
  });
}

/**
 * Waits for the stream to start before it becomes the body. Otherwise Koa 2 would handle an early
 * error itself and bypass the error middleware.
 */
export async function sendStream(ctx: Context, stream: Readable): Promise<void> {
  await watchStream(ctx, stream);
  // The stream may have failed just after its first byte, before it became the body.
  if (stream.readableAborted && isOpen(ctx)) {
    throw asError(stream.errored ?? new Error('The body stream was destroyed before it was sent.'));
  }
  ctx.response.body = stream;
}

/**
 * Handles a stream's errors, and destroys the stream when the response ends. The promise rejects if
 * the stream fails at the start, so that the app's error middleware sees the error.
 */
export function watchStream(ctx: Context, stream: Readable): Promise<void> {
  watchedStreams.add(stream);
  abortOnError(ctx);
  if (stream.readableObjectMode) refuseObjects(ctx, stream);

  return new Promise((resolve, reject) => {
    let state: 'starting' | 'started' | 'failed' = 'starting';
    const stopWaiting = (next: typeof state): void => {
      clearTimeout(timer);
      // Removing a `readable` listener makes a paused stream flow, even if it was never added.
      if (state === 'starting' && waitsForByte) stream.off('readable', start);
      state = next;
    };
    const start = (): void => {
      if (state === 'starting') stopWaiting('started');
      resolve();
    };
    const fail = (error: unknown): void => {
      if (state === 'started' && isBeingSent(ctx, stream)) abort(ctx, asError(error));
      stopWaiting('failed');
      reject(asError(error));
    };
    const timer = setTimeout(start, FIRST_BYTE_TIMEOUT);
    const waitsForByte = stream.readableFlowing === null && !ctx.res.headersSent;

    // This must run before a pipe's listener, which would end the response.
    stream.prependListener('error', fail);
    if (stream instanceof Readable) {
      finished(stream, { writable: false }, (error) => (error ? fail(error) : start()));
    }
    if (waitsForByte) stream.once('readable', start);
    else if (stream.errored) fail(stream.errored);
    else start();

    // Koa misses a disconnect if the request is pipelined, or if an HTTP/2 client has already left.
    whenEnded(ctx, () => {
      start();
      // Legacy streams have no `destroy` method.
      if (hasMethod(stream, 'destroy')) stream.destroy();
    });
  });
}

/**
 * False if middleware has replaced the body, or is reading the stream and will get the error
 * itself.
 */
function isBeingSent({ response: { body } }: Context, stream: Readable): boolean {
  if (body === stream) return stream.listenerCount('readable') === 0;
  const isPiped = stream.listenerCount('data') > 0;
  return isPiped && body instanceof Stream;
}

/** Sends an error status if the headers are not sent yet. Otherwise aborts the connection. */
function abort(ctx: Context, error: Error): void {
  const { res } = ctx;
  if (!isOpen(ctx)) return;
  if (!res.headersSent) {
    // Koa 3's pipeline is about to destroy the response that the error goes out on.
    const destroy = originalMethod(res, 'destroy');
    let isFinished = false;
    res.once('finish', () => (isFinished = true));
    res.destroy = (cause) => (isFinished ? destroy(cause) : res);
  }
  ctx.onerror(error);
}

/**
 * Writing an object to the response would throw inside the stream, where the app cannot catch it.
 */
function refuseObjects({ res }: Context, stream: Readable): void {
  let goesToClient = false;
  res.once('pipe', (source) => (goesToClient = source === stream));
  const emit = originalMethod(stream, 'emit');
  stream.emit = (event: string | symbol, ...args: unknown[]): boolean => {
    try {
      const isObject =
        event === 'data' && typeof args[0] !== 'string' && !types.isUint8Array(args[0]);
      if (isObject && goesToClient) {
        throw new TypeError('A body stream must give strings or bytes.');
      }
      return emit(event, ...args);
    } catch (error) {
      stream.destroy(asError(error));
      return true;
    }
  };
}
