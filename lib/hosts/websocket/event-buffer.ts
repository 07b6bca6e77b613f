import type { WebSocket } from 'ws';
import { Backlog, sizeOf } from './backlog.js';

/** Milliseconds that an event with a listener waits behind an event that has none. */
const LISTENER_TIMEOUT = 1000;
/**
 * Limits events that may never get a listener, such as heartbeat pongs, so that they cannot fill
 * the backlog.
 */
const MAX_UNHANDLED_PINGS = 16;

export interface SocketEvent {
  readonly name: string | symbol;
  readonly args: unknown[];
}

export interface Listeners {
  has(name: SocketEvent['name']): boolean;
  emit(event: SocketEvent): void;
}

/** Buffers a socket's events, in order, until its async handler listens for them. */
export class EventBuffer {
  readonly #backlog: Backlog<SocketEvent>;
  readonly #listeners: Listeners;
  #buffering = true;
  #hasTakenMessage = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, listeners: Listeners) {
    this.#backlog = new Backlog(socket);
    this.#listeners = listeners;
  }

  get isBuffering(): boolean {
    return this.#buffering;
  }

  add(event: SocketEvent): void {
    const hasListener = this.#hasListener(event);
    if (!hasListener && !isMessageOrClose(event) && this.#backlog.length >= MAX_UNHANDLED_PINGS) {
      return;
    }
    this.#backlog.push(event, sizeOf(event.args[0]));
    if (hasListener) this.flush();
    // If the handler listened only for the first message, the socket must not stay paused for ever.
    else if (this.#backlog.isFull && this.#hasTakenMessage) this.release();
  }

  /**
   * Emits the events that have a listener, up to the first message or close event that has none.
   */
  flush(): void {
    for (;;) {
      const next = this.#backlog.find(
        (event) => isMessageOrClose(event) || this.#hasListener(event),
      );
      if (next === undefined) break;
      if (!this.#hasListener(next)) return this.#wait();
      this.#backlog.takeThrough(next);
      this.#hasTakenMessage ||= next.name === 'message';
      this.#listeners.emit(next);
    }
    this.#stopWaiting();
  }

  /** Emits all the buffered events and stops buffering. */
  release(): void {
    this.#stopWaiting();
    for (const event of this.#backlog.drain()) this.#listeners.emit(event);
    this.#buffering = false;
  }

  /** The handler may be waiting for `close` and never listen for the messages before it. */
  #wait(): void {
    if (this.#timer || !this.#backlog.find(this.#hasListener)) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      for (const event of this.#backlog.extract(this.#hasListener)) this.#listeners.emit(event);
    }, LISTENER_TIMEOUT);
  }

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  readonly #hasListener = ({ name }: SocketEvent): boolean => this.#listeners.has(name);
}

function isMessageOrClose({ name }: SocketEvent): boolean {
  return name === 'message' || name === 'close';
}
