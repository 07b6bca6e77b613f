import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { asError, isExpected, reportOf } from '../../http/error-report.js';
import { isHttpError } from '../../http/http-error.js';

// A control frame holds 125 bytes, two of them the code (RFC 6455, 5.5).
const MAX_REASON_BYTES = 123;

export function closeWith(socket: WebSocket, code: number, reason: string): void {
  // Writes whole characters only.
  const room = Buffer.alloc(MAX_REASON_BYTES);
  socket.close(code, room.subarray(0, room.write(reason)));
  // A paused socket would never read the peer's reply.
  socket.resume();
}

/** An expected error closes with its own code. Any other is reported, and closes with 1011. */
export function closeForError(socket: WebSocket, ctx: Context, thrown: unknown): void {
  const error = asError(thrown);
  const { code, name } = reportOf(error, false);
  if (isExpected(error)) {
    closeWith(socket, isHttpError(error) && error.code >= 4000 ? error.code : 4000 + code, name);
    return;
  }
  closeWith(socket, 1011, 'Internal Server Error');
  // An 'error' event that nobody listens to would throw.
  if (ctx.app.listenerCount('error') > 0) ctx.app.emit('error', error, ctx);
  else ctx.app.onerror(error);
}
