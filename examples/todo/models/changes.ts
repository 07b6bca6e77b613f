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

/** Every change to an item, from any process. `interrupted` means that some may be missed. */
class Changes extends EventEmitter<{ change: [Change]; interrupted: [] }> {
  connected = false;
  // A chain, so that looking up a long item does not let a later change overtake it.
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

  /** Tells those who follow that nothing more will come. */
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
