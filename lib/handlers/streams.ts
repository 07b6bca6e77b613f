import type { Socket } from 'node:net';
import { finished, Readable, Stream } from 'node:stream';
import type { Context } from 'koa';
import { asError } from '../http/error-report.js';

// Koa 3 hears a body stream's errors only once all middleware has unwound, and then can only cut
// the connection. Koa 2 hears them at once, but leaves a response that is under way hanging.

/** Milliseconds that the middleware around a handler is kept waiting for a stream's first byte. */
const PATIENCE = 100;

const owned = new WeakSet<object>();

/** Owns the stream that has been made the body, if one has. */
export function ownBody(ctx: Context): Promise<void> | undefined {
  const { body } = ctx.response;
  if (!(body instanceof Stream) || owned.has(body)) return undefined;
  return ownStream(ctx, body as Readable).catch((error: unknown) => {
    // Koa 2 has answered already.
    if (ctx.res.writableEnded) return;
    if (ctx.response.body === body) ctx.response.body = '';
    throw error;
  });
}

/** After a throw a stream will not be sent, but it may still fail. */
export function abandonBody({ response: { body } }: Context): void {
  if (body instanceof Stream) body.on('error', () => undefined);
}

/**
 * Answers for a stream's failure, whenever it comes. The promise rejects for one that fails at the
 * start, so that the app's error middleware sees it like any other error.
 */
export function ownStream(ctx: Context, stream: Readable): Promise<void> {
  owned.add(stream);
  reportEachErrorOnce(ctx);
  if (stream.readableObjectMode) catchUnwritableChunks(stream);

  return new Promise((resolve, reject) => {
    let state: 'starting' | 'started' | 'failed' = 'starting';
    const stopWaiting = (next: typeof state): void => {
      state = next;
      clearTimeout(timer);
      stream.off('readable', start);
    };
    const start = (): void => {
      if (state === 'starting') stopWaiting('started');
      resolve();
    };
    const fail = (error: unknown): void => {
      if (state === 'started') abort(ctx, asError(error));
      stopWaiting('failed');
      reject(asError(error));
    };
    const timer = setTimeout(start, PATIENCE);

    // Ahead of any pipe's listener, which would end the response first.
    stream.prependListener('error', fail);
    if (!(stream instanceof Readable)) return start();
    finished(stream, { writable: false }, (error) => {
      // Koa destroys a body that has been replaced, which is no failure.
      const isWanted = state === 'starting' || ctx.response.body === stream;
      if (error && isWanted) fail(error);
      else start();
    });
    if (stream.readableFlowing || ctx.res.headersSent) start();
    else stream.once('readable', start);
  });
}

/** An error status while there is time for one, and else a connection that is plainly broken. */
function abort(ctx: Context, error: Error): void {
  const { res } = ctx;
  if (res.writableEnded || !ctx.writable) return;
  if (res.headersSent) return cut(ctx, error);
  // Koa 3's pipeline is about to destroy the response that the error goes out on.
  Object.assign(res, { destroy: () => res });
  res.once('finish', () => Reflect.deleteProperty(res, 'destroy'));
  ctx.onerror(error);
}

function cut(ctx: Context, error: Error): void {
  const { req, res } = ctx;
  // With no length and no chunks, as to an HTTP/1.0 proxy, a clean close is how a whole body ends.
  const endsByClosing =
    req.httpVersionMajor < 2 && !res.chunkedEncoding && !res.hasHeader('content-length');
  if (endsByClosing) reset(req.socket);
  ctx.onerror(error);
  res.destroy(error);
}

function reset(socket: Socket): void {
  try {
    socket.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset. TLS shows the cut by the lack of its closing alert.
  }
}

/** Koa and the socket each pass a failure on, and Koa 3 also takes a client's leaving for one. */
function reportEachErrorOnce(ctx: Context): void {
  const report = ctx.onerror.bind(ctx);
  const reported = new Set<unknown>();
  ctx.onerror = (error: NodeJS.ErrnoException): void => {
    const clientLeft = error?.code === 'ERR_STREAM_PREMATURE_CLOSE' && !ctx.writable;
    if (clientLeft || reported.has(error)) return;
    reported.add(error);
    report(error);
  };
}

/** Writing an object to the response throws, from inside the stream, where nobody could catch it. */
function catchUnwritableChunks(stream: Readable): void {
  const emit = stream.emit.bind(stream);
  stream.emit = (event: string | symbol, ...args: unknown[]): boolean => {
    try {
      return emit(event, ...args);
    } catch (error) {
      stream.destroy(asError(error));
      return true;
    }
  };
}
