import { type Change, changes } from '../models/changes.js';
import { ChangeJson, changeView } from '../views/change.js';
import { channel } from 'koa-orion';

const TRY_AGAIN_LATER = 1013;
const MAX_UNSENT_BYTES = 8 * 1024 * 1024;

/** If a socket may have missed a change, it is closed, so that its client reloads the list. */
export const feed = channel({
  errors: { FeedUnavailable: 503 },
  sends: ChangeJson,
  before({ errors }) {
    if (!changes.connected) throw new errors.FeedUnavailable('The database is out of reach');
  },
  onOpen({ socket, send }) {
    const interrupt = (): void => socket.close(TRY_AGAIN_LATER, 'Changes may have been missed');
    const announce = (change: Change): void => {
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) interrupt();
      else send(changeView(change));
    };
    changes.on('change', announce).on('interrupted', interrupt);
    socket.on('close', () => changes.off('change', announce).off('interrupted', interrupt));
  },
});
