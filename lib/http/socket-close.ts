import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const known = new WeakMap<Socket, Set<() => void>>();

/** Lambda adapters have no connection. They put a plain object in place of the socket. */
export function isConnection(socket: Partial<Socket>): boolean {
  return typeof socket.once === 'function';
}

/** Callbacks for a connection's end. They share one listener, however many requests it carries. */
export function closeCallbacks(socket: Socket): Set<() => void> {
  const existing = known.get(socket);
  if (existing) return existing;
  const callbacks = new Set<() => void>();
  known.set(socket, callbacks);
  if (isConnection(socket)) socket.once('close', () => callbacks.forEach((callback) => callback()));
  return callbacks;
}

/** Ends a response that has been sent in part, so that the client cannot take it for a whole one. */
export function cutResponse(res: ServerResponse, error?: Error): void {
  res.destroy(error);
  if (!res.socket || isConnection(res.socket)) return;
  // A Lambda adapter waits for `finish` or `error`, and may not have started to listen yet.
  res.on('error', () => undefined);
  setImmediate(() => res.emit('error', error ?? new Error('The response was cut short.')));
}
