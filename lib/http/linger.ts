import type { IncomingMessage, ServerResponse } from 'node:http';
import { originalMethod } from '../base/original.js';
import { hasBody } from './body/has-body.js';

/** Milliseconds for which the rest of a body is taken and dropped, once it has been answered. */
const LINGER = 5000;

/**
 * Has a connection that ends with this request close in stages (RFC 9112, section 9.6). Node closes
 * it right after the answer, which resets a client that is still sending: nginx makes a 413 a 502.
 */
export function lingerAfter(req: IncomingMessage, res: ServerResponse): void {
  // HTTP/2 has no such field.
  if (res.shouldKeepAlive !== false || !hasBody(req)) return;
  const { socket } = req;
  if (typeof socket?.destroySoon !== 'function' || Object.hasOwn(socket, 'destroySoon')) return;
  const close = originalMethod(socket, 'destroySoon');
  socket.destroySoon = () => {
    // Unfinished, this answer is queued behind one that closes the connection.
    if (req.complete || socket.destroyed || !res.writableFinished) return close();
    const timer = setTimeout(close, LINGER);
    req.once('end', close);
    // Node drains only a body that nobody has begun to read, and parsers pause at their limit.
    if (req.listenerCount('data') === 0) req.resume();
    socket.once('close', () => clearTimeout(timer)).end();
  };
}
