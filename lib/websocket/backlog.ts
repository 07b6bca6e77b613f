import type { WebSocket } from 'ws';

const MOST_ITEMS = 64;
const MOST_BYTES = 1024 * 1024;

/** What a socket has sent and the app has yet to take. When it is full the socket is not read. */
export class Backlog<Item> {
  readonly #socket: WebSocket;
  readonly #waiting: { item: Item; size: number }[] = [];
  #bytes = 0;
  #paused = false;

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  push(item: Item, size: number): void {
    this.#waiting.push({ item, size });
    this.#bytes += size;
    if (this.#waiting.length < MOST_ITEMS && this.#bytes < MOST_BYTES) return;
    this.#paused = true;
    this.#socket.pause();
  }

  *drain(): Generator<Item> {
    for (let next = this.#waiting.shift(); next; next = this.#waiting.shift()) {
      this.#bytes -= next.size;
      yield next.item;
    }
    if (this.#paused) this.#socket.resume();
    this.#paused = false;
  }
}

export function sizeOf(data: unknown): number {
  return (data as Partial<ArrayBuffer> | undefined)?.byteLength ?? 0;
}
