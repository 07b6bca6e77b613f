import type { IncomingMessage, ServerResponse } from 'node:http';
import { originalMethod } from '../base/original.js';
import { hasBody } from './body/has-body.js';

/**
 * How long the rest of a request body is read and discarded after the response, in milliseconds.
 */
const LINGER_MS = 5000;

/**
 * Closes the connection in stages if this is its last request (RFC 9112, section 9.6). Node closes
 * it right after the response, which resets a client that is still sending. Behind nginx, that
 * turns a 413 into a 502.
 */
export function lingerAfter(req: IncomingMessage, res: ServerResponse): void {
  // `shouldKeepAlive` is undefined on HTTP/2.
  if (res.shouldKeepAlive !== false || !hasBody(req)) return;
  const { socket } = req;
  if (typeof socket?.destroySoon !== 'function' || Object.hasOwn(socket, 'destroySoon')) return;
  const close = originalMethod(socket, 'destroySoon');
  socket.destroySoon = () => {
    // If this response is unfinished, it is queued behind another that closes the connection.
    if (req.complete || socket.destroyed || !res.writableFinished) return close();
    const timer = setTimeout(close, LINGER_MS);
    req.once('end', close);
    // Node drains only a body that nobody has begun to read, and parsers pause at their limit.
    if (req.listenerCount('data') === 0) req.resume();
    socket.once('close', () => clearTimeout(timer)).end();
  };
}
