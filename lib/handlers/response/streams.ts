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

// Koa 3 listens for a body stream's errors only once all middleware has unwound, and then can only cut
// the connection. Koa 2 listens at once, but leaves a response that is under way hanging.

/** Milliseconds that the middleware around a handler is kept waiting for a stream's first byte. */
const FIRST_BYTE_TIMEOUT = 100;

const owned = new WeakSet<object>();

/** Owns the stream that has been made the body, if one has. */
export function ownBody(ctx: Context): Promise<void> | undefined {
  const { response } = ctx;
  if (typeof response.body !== 'object') return undefined;
  if (response.body instanceof ReadableStream && !response.body.locked) {
    // Not `response.length`, which without this header is the length of the body as JSON.
    const length = Number(response.get('Content-Length'));
    response.body = fromWebStream(ctx, response.body);
    if (length) response.length = length;
  }
  const { body } = response;
  if (!(body instanceof Stream) || owned.has(body)) return undefined;
  return ownStream(ctx, body as Readable).catch((error: unknown) => {
    // Koa 2 has answered already.
    if (ctx.res.writableEnded) return;
    if (response.body === body) response.body = '';
    throw error;
  });
}

/** Made the body only once it has started, as Koa 2 would answer its failure past all middleware. */
export async function sendStream(ctx: Context, stream: Readable): Promise<void> {
  await ownStream(ctx, stream);
  // It may have failed right behind its first byte, while it was nobody's body.
  if (stream.readableAborted && isOpen(ctx)) {
    throw asError(stream.errored ?? new Error('The body stream was destroyed before it was sent.'));
  }
  ctx.response.body = stream;
}

/**
 * Answers for a stream's failure, whenever it comes. The promise rejects for one that fails at the
 * start, so that the app's error middleware sees it like any other error.
 */
export function ownStream(ctx: Context, stream: Readable): Promise<void> {
  owned.add(stream);
  abortOnError(ctx);
  if (stream.readableObjectMode) refuseObjects(ctx, stream);

  return new Promise((resolve, reject) => {
    let state: 'starting' | 'started' | 'failed' = 'starting';
    const stopWaiting = (next: typeof state): void => {
      clearTimeout(timer);
      // Even for a listener that it does not have, this makes a paused stream flow.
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

    // Ahead of any pipe's listener, which would end the response first.
    stream.prependListener('error', fail);
    if (stream instanceof Readable) {
      finished(stream, { writable: false }, (error) => (error ? fail(error) : start()));
    }
    if (waitsForByte) stream.once('readable', start);
    else if (stream.errored) fail(stream.errored);
    else start();

    // Koa misses the leaving of a client whose request is pipelined, or that has left HTTP/2 already.
    whenEnded(ctx, () => {
      start();
      // Streams of the oldest kind have no way to be ended.
      if (hasMethod(stream, 'destroy')) stream.destroy();
    });
  });
}

/** Not if middleware has put another body in its place, or is reading it and so hears of the error. */
function isBeingSent({ response: { body } }: Context, stream: Readable): boolean {
  if (body === stream) return stream.listenerCount('readable') === 0;
  const isPiped = stream.listenerCount('data') > 0;
  return isPiped && body instanceof Stream;
}

/** An error status while there is time for one, and else a connection that is plainly broken. */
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

/** Writing an object to the response throws, from inside the stream, where nobody could catch it. */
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
