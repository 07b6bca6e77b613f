import { captureRejectionSymbol, EventEmitter } from 'node:events';
import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { isThenable } from '../../base/objects.js';
import type { Open } from '../../dispatch/upgrade.js';
import { closeForError } from './close.js';
import { EventBuffer, type SocketEvent } from './event-buffer.js';
import { wrapMethod } from './wrap-method.js';

type Name = SocketEvent['name'];
type Listener = ReturnType<WebSocket['rawListeners']>[number];
type Emit = (name: Name, ...args: unknown[]) => boolean;

const FROM_PEER: readonly Name[] = ['message', 'ping', 'pong', 'error', 'close'];

/**
 * Passes a socket to the app. An error in a listener closes the socket instead of ending the
 * process. Events are buffered until an async handler listens for them.
 */
export function openSocket(socket: WebSocket, ctx: Context, open: Open): void {
  // Internal listeners, such as the heartbeat's, get their events without waiting for the handler.
  const earlier = new Set(FROM_PEER.flatMap((name) => socket.rawListeners(name)));
  const handlersOf = (name: Name): Listener[] =>
    socket.rawListeners(name).filter((listener) => !earlier.has(listener));

  const guarded = async (work: () => unknown): Promise<void> => {
    try {
      const result = work();
      if (isThenable(result)) await result;
    } catch (error) {
      closeForError(socket, ctx, error);
    }
  };
  const call = (listeners: Listener[], args: unknown[]): void => {
    for (const listener of listeners) void guarded(() => Reflect.apply(listener, socket, args));
  };
  const buffer = new EventBuffer(socket, {
    has: (name) => handlersOf(name).length > 0,
    emit: ({ name, args }) => call(handlersOf(name), args),
  });

  // This option makes Node report a listener's rejected promise, and `ws` does not pass it on.
  Reflect.apply(EventEmitter, socket, [{ captureRejections: true }]);
  socket[captureRejectionSymbol] = (error: Error) => closeForError(socket, ctx, error);
  wrapMethod<Emit>(socket, 'emit', (emit, name, ...args) => {
    const listeners = socket.rawListeners(name);
    if (buffer.isBuffering && FROM_PEER.includes(name)) {
      call(
        listeners.filter((listener) => earlier.has(listener)),
        args,
      );
      buffer.add({ name, args });
    } else if (name !== 'error' || listeners.length > 0) {
      // `ws` has closed the socket after an error, and Node would throw it if nobody listens.
      void guarded(() => emit(name, ...args));
    }
    return listeners.length > 0;
  });
  // The listener is added after this event.
  const flushSoon = (): void => queueMicrotask(() => buffer.flush());
  socket.on('newListener', flushSoon);
  void guarded(() => open(socket)).then(() => {
    socket.off('newListener', flushSoon);
    buffer.release();
  });
}
