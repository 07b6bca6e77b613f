import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const callbacksBySocket = new WeakMap<Socket, Set<() => void>>();

/** Lambda adapters have no connection. They put a plain object in place of the socket. */
export function isConnection(socket: Partial<Socket>): boolean {
  return typeof socket.once === 'function';
}

/** The callbacks to run when a socket closes. All requests on the socket share one listener. */
export function closeCallbacks(socket: Socket): Set<() => void> {
  const existing = callbacksBySocket.get(socket);
  if (existing) return existing;
  const callbacks = new Set<() => void>();
  callbacksBySocket.set(socket, callbacks);
  if (isConnection(socket)) socket.once('close', () => callbacks.forEach((callback) => callback()));
  return callbacks;
}

/**
 * Aborts a partly sent response, so that the client does not mistake it for a complete response.
 */
export function cutResponse(res: ServerResponse, error?: Error): void {
  res.destroy(error);
  if (!res.socket || isConnection(res.socket)) return;
  // A Lambda adapter waits for `finish` or `error`, and may not have started to listen yet.
  res.on('error', () => undefined);
  setImmediate(() => res.emit('error', error ?? new Error('The response was cut short.')));
}
