import { type Change, changes } from '../models/changes.js';
import { ChangeJson, changeView } from '../views/change.js';
import { endpoint, events, type Rendering } from 'koa-orion';

const MAX_UNSENT_CHARACTERS = 8 * 1024 * 1024;

/**
 * If a stream may have missed a change, it ends, and `EventSource` reconnects. The endpoint never
 * responds with an error status, because `EventSource` would then stop trying.
 */
export const feedEvents = endpoint({
  summary: 'Follow the changes',
  emits: ChangeJson,
  call({ ctx }) {
    // Otherwise a client could reconnect on the same connection, and keep a closing server open.
    ctx.set('Connection', 'close');
    return events(changes.connected ? messages() : []);
  },
});

function messages(): ReadableStream<{ data: Rendering }> {
  let stop: () => void;
  return new ReadableStream<{ data: Rendering }>(
    {
      start(queue) {
        const interrupt = (): void => {
          stop();
          queue.close();
        };
        const send = (change: Change): void => {
          if ((queue.desiredSize ?? 0) < 0) interrupt();
          else queue.enqueue({ data: changeView(change) });
        };
        stop = () => changes.off('change', send).off('interrupted', interrupt);
        changes.on('change', send).on('interrupted', interrupt);
      },
      cancel: () => stop(),
    },
    { highWaterMark: MAX_UNSENT_CHARACTERS, size: ({ data }) => JSON.stringify(data).length },
  );
}
