import type { WebSocket } from 'ws';

const MAX_ITEMS = 64;
const MAX_BYTES = 1024 * 1024;

/**
 * A queue of items that a socket has received and the app has not handled yet. The socket is paused
 * while the queue is full.
 */
export class Backlog<Item> {
  readonly #socket: WebSocket;
  #waiting: { item: Item; size: number }[] = [];
  #bytes = 0;
  #paused = false;

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  get length(): number {
    return this.#waiting.length;
  }

  get isFull(): boolean {
    return this.#waiting.length >= MAX_ITEMS || this.#bytes >= MAX_BYTES;
  }

  push(item: Item, size: number): void {
    this.#waiting.push({ item, size });
    this.#bytes += size;
    if (!this.isFull) return;
    this.#paused = true;
    this.#socket.pause();
  }

  find(test: (item: Item) => boolean): Item | undefined {
    return this.#waiting.find(({ item }) => test(item))?.item;
  }

  /** Removes and yields each item, including items that arrive in the meantime. */
  *drain(): Generator<Item> {
    for (let next = this.#waiting.shift(); next; next = this.#waiting.shift()) {
      this.#bytes -= next.size;
      yield next.item;
    }
    this.#resume();
  }

  /** Takes the first items, up to and including this one. */
  takeThrough(last: Item): void {
    const count = this.#waiting.findIndex(({ item }) => item === last) + 1;
    for (const { size } of this.#waiting.splice(0, count)) this.#bytes -= size;
    this.#resume();
  }

  /** Removes and returns the items that pass the test, wherever they are in the queue. */
  extract(test: (item: Item) => boolean): Item[] {
    const taken = this.#waiting.filter(({ item }) => test(item));
    this.#waiting = this.#waiting.filter(({ item }) => !test(item));
    for (const { size } of taken) this.#bytes -= size;
    this.#resume();
    return taken.map(({ item }) => item);
  }

  #resume(): void {
    if (!this.#paused || this.isFull) return;
    this.#paused = false;
    this.#socket.resume();
  }
}

export function sizeOf(data: unknown): number {
  return (data as Partial<ArrayBuffer> | undefined)?.byteLength ?? 0;
}
