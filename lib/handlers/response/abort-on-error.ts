import type { Socket } from 'node:net';
import type { Context } from 'koa';
import { originalMethod } from '../../base/original.js';
import { cutResponse } from '../../http/socket-close.js';
import { isOpen } from './response-state.js';

const watched = new WeakSet<Context>();

/**
 * Closes the connection when an error reaches Koa after the headers were sent. Koa would leave the
 * client waiting. Each error is reported once, and a client disconnect is not reported.
 */
export function abortOnError(ctx: Context): void {
  if (watched.has(ctx)) return;
  watched.add(ctx);
  const report = originalMethod(ctx, 'onerror');
  const reported = new Set<unknown>();
  ctx.onerror = (error: NodeJS.ErrnoException | null): void => {
    if (!error || isClientDisconnect(ctx, error) || reported.has(error)) return;
    reported.add(error);
    const isHalfSent = ctx.res.headersSent && isOpen(ctx);
    if (isHalfSent && endsByClosing(ctx)) reset(ctx.req.socket);
    report(error);
    if (isHalfSent) cutResponse(ctx.res, error);
  };
}

function isClientDisconnect(ctx: Context, error: NodeJS.ErrnoException): boolean {
  if (error.code === 'ERR_STREAM_PREMATURE_CLOSE') return !isOpen(ctx);
  // A client that closes with unread data resets the connection. An upstream server can cause the
  // same error, so check which socket it came from.
  return (
    (error.code === 'ECONNRESET' || error.code === 'EPIPE') && error === ctx.req.socket.errored
  );
}

/**
 * Without a length or chunked encoding, as for an HTTP/1.0 proxy, a clean close would look like a
 * complete body.
 */
function endsByClosing({ req, res }: Context): boolean {
  return req.httpVersionMajor < 2 && !res.chunkedEncoding && !res.hasHeader('content-length');
}

function reset(socket: Socket): void {
  try {
    socket.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset. A TLS client detects the abort because the closing alert is
    // missing.
  }
}
