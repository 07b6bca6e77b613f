import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { isThenable } from '../values/kinds.js';
import { Backlog, sizeOf } from './backlog.js';
import { closeForError } from './close.js';
import type { Open } from './upgrade.js';

/**
 * Gives a socket to the app. Whatever its listeners throw closes the socket and not the process,
 * and messages wait while an async handler has yet to listen for them.
 */
export function openSocket(socket: WebSocket, ctx: Context, open: Open): void {
  const early = new Backlog<unknown[]>(socket);
  let holding = true;

  const guarded = async (work: () => unknown): Promise<void> => {
    try {
      const result = work();
      if (isThenable(result)) await result;
    } catch (error) {
      closeForError(socket, ctx, error);
    }
  };
  const release = (): void => {
    holding = false;
    for (const args of early.drain()) socket.emit('message', ...args);
  };

  socket.emit = (event: string | symbol, ...args: unknown[]): boolean => {
    if (holding && event === 'message') {
      early.push(args, sizeOf(args[0]));
      return true;
    }
    const listeners = socket.rawListeners(event);
    for (const listener of listeners) void guarded(() => Reflect.apply(listener, socket, args));
    return listeners.length > 0;
  };
  const awaitListener = (event: string): void => {
    if (event !== 'message') return;
    socket.off('newListener', awaitListener);
    queueMicrotask(release);
  };
  socket.on('newListener', awaitListener);
  void guarded(() => open(socket)).then(release);
}
