import type { Socket } from 'node:net';

const known = new WeakMap<Socket, Set<() => void>>();

/** Callbacks for a connection's end. They share one listener, however many requests it carries. */
export function closeCallbacks(socket: Socket): Set<() => void> {
  const existing = known.get(socket);
  if (existing) return existing;
  const callbacks = new Set<() => void>();
  known.set(socket, callbacks);
  socket.once('close', () => callbacks.forEach((callback) => callback()));
  return callbacks;
}
