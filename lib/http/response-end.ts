import type { Context } from 'koa';
import { closeCallbacks } from './socket-close.js';

/**
 * Calls `done` when the response has been sent or the client has disconnected, or immediately if
 * that has already happened. It does not listen for the response's `close` event: a queued
 * pipelined response never emits it, and Koa 3 is already near Node's listener limit for it.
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
