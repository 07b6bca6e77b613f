import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const waiting = new WeakMap<Socket, Set<() => void>>();

/** Whether the response has gone out, or the client has left. */
export function isOver(req: IncomingMessage, res: ServerResponse): boolean {
  return res.destroyed || req.socket.destroyed;
}

/** Calls back once `isOver`. Returns the way to stop waiting. */
export function whenOver(req: IncomingMessage, res: ServerResponse, done: () => void): () => void {
  // A pipelined response that is still in the queue hears nothing of the connection's end.
  const queue = res.socket ? undefined : queueOf(req.socket);
  const stop = (): void => {
    res.off('close', over);
    queue?.delete(over);
  };
  const over = (): void => {
    stop();
    done();
  };
  res.on('close', over);
  queue?.add(over);
  return stop;
}

/** One listener for a connection, however many requests it carries. */
function queueOf(socket: Socket): Set<() => void> {
  const known = waiting.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  waiting.set(socket, queue);
  socket.once('close', () => queue.forEach((over) => over()));
  return queue;
}
