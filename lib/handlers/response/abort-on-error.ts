import type { Socket } from 'node:net';
import type { Context } from 'koa';
import { originalMethod } from '../../base/original.js';
import { cutResponse } from '../../http/socket-close.js';
import { isOpen } from './response-state.js';

const watched = new WeakSet<Context>();

/**
 * Makes an error that reaches Koa after the headers cut the connection, where Koa would leave the
 * client waiting. Each is reported once, and a client's leaving not at all.
 */
export function abortOnError(ctx: Context): void {
  if (watched.has(ctx)) return;
  watched.add(ctx);
  const report = originalMethod(ctx, 'onerror');
  const reported = new Set<unknown>();
  ctx.onerror = (error: NodeJS.ErrnoException | null): void => {
    if (!error || isLeaving(ctx, error) || reported.has(error)) return;
    reported.add(error);
    const isHalfSent = ctx.res.headersSent && isOpen(ctx);
    if (isHalfSent && endsByClosing(ctx)) reset(ctx.req.socket);
    report(error);
    if (isHalfSent) cutResponse(ctx.res, error);
  };
}

function isLeaving(ctx: Context, error: NodeJS.ErrnoException): boolean {
  if (error.code === 'ERR_STREAM_PREMATURE_CLOSE') return !isOpen(ctx);
  // A client that closes with data unread resets the connection. So may a server that we read from.
  return (
    (error.code === 'ECONNRESET' || error.code === 'EPIPE') && error === ctx.req.socket.errored
  );
}

/** With no length and no chunks, as to an HTTP/1.0 proxy, a clean close is how a whole body ends. */
function endsByClosing({ req, res }: Context): boolean {
  return req.httpVersionMajor < 2 && !res.chunkedEncoding && !res.hasHeader('content-length');
}

function reset(socket: Socket): void {
  try {
    socket.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset. TLS shows the cut by the lack of its closing alert.
  }
}
