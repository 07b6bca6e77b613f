import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { isThenable } from '../../base/objects.js';
import type { Open } from '../../dispatch/upgrade.js';
import { closeForError } from './close.js';
import { HeldEvents, type SocketEvent } from './held-events.js';

type Name = SocketEvent['name'];
type Listener = ReturnType<WebSocket['rawListeners']>[number];

const FROM_PEER: readonly Name[] = ['message', 'ping', 'pong', 'error', 'close'];

/**
 * Gives a socket to the app. Whatever its listeners throw closes the socket and not the process,
 * and events wait while an async handler has yet to listen for them.
 */
export function openSocket(socket: WebSocket, ctx: Context, open: Open): void {
  // These keep the books, the heartbeat's among them, and never wait for the handler.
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
  const held = new HeldEvents(socket, {
    has: (name) => handlersOf(name).length > 0,
    emit: ({ name, args }) => call(handlersOf(name), args),
  });

  socket.emit = (name: Name, ...args: unknown[]): boolean => {
    const listeners = socket.rawListeners(name);
    const mayWait = FROM_PEER.includes(name);
    call(mayWait ? listeners.filter((listener) => earlier.has(listener)) : listeners, args);
    if (mayWait) held.add({ name, args });
    return listeners.length > 0;
  };
  // The listener is added after this event.
  const flushSoon = (): void => queueMicrotask(() => held.flush());
  socket.on('newListener', flushSoon);
  void guarded(() => open(socket)).then(() => {
    socket.off('newListener', flushSoon);
    held.release();
  });
}
