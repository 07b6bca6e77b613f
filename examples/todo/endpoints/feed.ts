import { type Change, changes } from '../models/changes.js';
import { changeView } from '../views/change.js';
import { channel } from 'koa-orion';

const TRY_AGAIN_LATER = 1013;
const MOST_UNSENT_BYTES = 8 * 1024 * 1024;

/** A socket gets every change, or is closed: its client then knows to reload the list. */
export const feed = channel({
  errors: { FeedUnavailable: 503 },
  before({ errors }) {
    if (!changes.connected) throw new errors.FeedUnavailable('The database is out of reach');
  },
  onOpen({ socket }) {
    const interrupt = (): void => socket.close(TRY_AGAIN_LATER, 'Changes may have been missed');
    const send = (change: Change): void => {
      if (socket.bufferedAmount > MOST_UNSENT_BYTES) interrupt();
      else socket.send(JSON.stringify(changeView(change)));
    };
    changes.on('change', send).on('interrupted', interrupt);
    socket.on('close', () => changes.off('change', send).off('interrupted', interrupt));
  },
});
