import type { WebSocket } from 'ws';
import { Backlog, sizeOf } from './backlog.js';

/** How long an event with a listener waits behind one that has none. */
const PATIENCE = 1000;
/** So that a heartbeat's pongs, which nobody may ever ask for, cannot fill the backlog. */
const MOST_FOR_PINGS = 16;

export interface SocketEvent {
  readonly name: string | symbol;
  readonly args: unknown[];
}

export interface Listeners {
  has(name: SocketEvent['name']): boolean;
  emit(event: SocketEvent): void;
}

/** Keeps a socket's events, in order, while its async handler has yet to listen for them. */
export class HeldEvents {
  readonly #backlog: Backlog<SocketEvent>;
  readonly #listeners: Listeners;
  #holding = true;
  #hasTakenMessage = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, listeners: Listeners) {
    this.#backlog = new Backlog(socket);
    this.#listeners = listeners;
  }

  get isHolding(): boolean {
    return this.#holding;
  }

  add(event: SocketEvent): void {
    const heard = this.#isHeard(event);
    if (!heard && !matters(event) && this.#backlog.length >= MOST_FOR_PINGS) return;
    this.#backlog.push(event, sizeOf(event.args[0]));
    if (heard) this.flush();
    // A handler that wanted only a first message must not leave its socket unread for good.
    else if (this.#backlog.isFull && this.#hasTakenMessage) this.release();
  }

  /** Passes on what has a listener, up to the first message or close that has none. */
  flush(): void {
    for (;;) {
      const next = this.#backlog.find((event) => matters(event) || this.#isHeard(event));
      if (next === undefined) break;
      if (!this.#isHeard(next)) return this.#wait();
      this.#backlog.takeThrough(next);
      this.#hasTakenMessage ||= next.name === 'message';
      this.#listeners.emit(next);
    }
    this.#stopWaiting();
  }

  /** The handler has all the listeners that it is going to have. */
  release(): void {
    this.#stopWaiting();
    for (const event of this.#backlog.drain()) this.#listeners.emit(event);
    this.#holding = false;
  }

  /** The handler may be awaiting `close`, say, with no wish for the messages before it. */
  #wait(): void {
    if (this.#timer || !this.#backlog.find(this.#isHeard)) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      for (const event of this.#backlog.extract(this.#isHeard)) this.#listeners.emit(event);
    }, PATIENCE);
  }

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  readonly #isHeard = ({ name }: SocketEvent): boolean => this.#listeners.has(name);
}

function matters({ name }: SocketEvent): boolean {
  return name === 'message' || name === 'close';
}
