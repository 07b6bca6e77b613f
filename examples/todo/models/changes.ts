import { EventEmitter } from 'node:events';
import { storage } from '../db/index.js';
import { type Item, items } from './item.js';

const EVENTS = { INSERT: 'created', UPDATE: 'updated', DELETE: 'deleted' } as const;

export interface Change {
  readonly event: (typeof EVENTS)[keyof typeof EVENTS];
  readonly id: number;
  /** Absent only for an item that was too long to announce and has been deleted. */
  readonly item: Item | undefined;
}

interface Payload {
  readonly operation: keyof typeof EVENTS;
  readonly id: number;
  readonly row?: Pick<Item, 'content' | 'completed'> & {
    created_at: string;
    updated_at: string | null;
  };
}

/** Emits every change to an item, from any process. After `interrupted`, changes may be missing. */
class Changes extends EventEmitter<{ change: [Change]; interrupted: [] }> {
  connected = false;
  // Changes wait in a promise chain, so that they stay in order while a long item is looked up.
  #announced: Promise<unknown> = Promise.resolve();

  async follow(): Promise<void> {
    await (
      await storage()
    ).listen('item_changes', {
      onPayload: (text) => {
        this.#announced = this.#announced
          .then(async () => this.emit('change', await changeOf(JSON.parse(text) as Payload)))
          .catch(() => this.emit('interrupted'));
      },
      onConnected: (connected) => {
        this.connected = connected;
        if (!connected) this.emit('interrupted');
      },
    });
  }

  /** Tells the listeners that no more changes will come. */
  stop(): void {
    this.connected = false;
    this.emit('interrupted');
  }
}

async function changeOf({ operation, id, row }: Payload): Promise<Change> {
  const item = row && {
    id,
    completed: row.completed,
    content: row.content,
    createdAt: new Date(row.created_at),
    updatedAt: row.updated_at === null ? null : new Date(row.updated_at),
  };
  return { event: EVENTS[operation], id, item: item ?? (await items.find(id)) };
}

export const changes = new Changes().setMaxListeners(0);
