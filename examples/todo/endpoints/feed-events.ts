import { type Change, changes } from '../models/changes.js';
import { changeView } from '../views/change.js';
import { endpoint, events } from 'koa-orion';

const MOST_UNSENT_CHARACTERS = 8 * 1024 * 1024;

/** A stream gets every change, or ends. It is never refused: `EventSource` would not try again. */
export const feedEvents = endpoint({
  summary: 'Follow the changes',
  call({ ctx }) {
    // Or a client could come back on the same connection, and keep a closing server open.
    ctx.set('Connection', 'close');
    return events(changes.connected ? messages() : []);
  },
});

function messages(): ReadableStream<string> {
  let stop: () => void;
  return new ReadableStream<string>(
    {
      start(queue) {
        const interrupt = (): void => {
          stop();
          queue.close();
        };
        const send = (change: Change): void => {
          if ((queue.desiredSize ?? 0) < 0) interrupt();
          else queue.enqueue(JSON.stringify(changeView(change)));
        };
        stop = () => changes.off('change', send).off('interrupted', interrupt);
        changes.on('change', send).on('interrupted', interrupt);
      },
      cancel: () => stop(),
    },
    { highWaterMark: MOST_UNSENT_CHARACTERS, size: (text) => text.length },
  );
}
