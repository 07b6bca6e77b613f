import type { Context } from 'koa';
import { closeCallbacks } from './socket-close.js';

/**
 * Calls back when the response has gone out or the client has left, at once if that is so already.
 * The response's own `close` will not do: a pipelined one that is still in the queue has none, and
 * Koa 3 leaves it few listeners short of Node's warning.
 */
export function whenEnded({ req, res }: Context, done: () => void): void {
  // Over HTTP/2, the response to a HEAD is `writableFinished` from the start.
  const isSent = res.writableEnded && res.writableFinished;
  if (isSent || res.destroyed || req.socket.destroyed) return done();
  const callbacks = closeCallbacks(req.socket);
  const end = (): void => {
    if (callbacks.delete(end)) done();
  };
  callbacks.add(end);
  res.once('finish', end);
}
