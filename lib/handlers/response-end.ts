import type { Socket } from 'node:net';
import type { Context } from 'koa';

const waiting = new WeakMap<Socket, Set<() => void>>();

/**
 * Calls back when the response has gone out or the client has left, at once if that is so already.
 * The response's own `close` will not do: a pipelined one that is still in the queue has none, and
 * Koa 3 leaves it few listeners short of Node's warning.
 */
export function whenEnded({ req, res }: Context, done: () => void): void {
  if (res.destroyed || req.socket.destroyed) return done();
  const responses = responsesOn(req.socket);
  const end = (): void => {
    if (responses.delete(end)) done();
  };
  responses.add(end);
  res.once('finish', end);
}

/** One listener for a connection, however many requests it carries. */
function responsesOn(socket: Socket): Set<() => void> {
  const known = waiting.get(socket);
  if (known) return known;
  const responses = new Set<() => void>();
  waiting.set(socket, responses);
  socket.once('close', () => responses.forEach((end) => end()));
  return responses;
}
