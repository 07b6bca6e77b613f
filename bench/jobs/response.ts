import type { Exchange } from './exchanges.js';

const LAST_CHUNK = '\r\n0\r\n\r\n';

function withoutChunkSizes(text: string): string {
  let body = '';
  for (let at = 0; ;) {
    const start = text.indexOf('\r\n', at) + 2;
    const size = parseInt(text.slice(at, start), 16);
    if (!size) return body;
    body += text.slice(start, start + size);
    at = start + size + 2;
  }
}

/** Collects one HTTP response. The text has one character for each byte. */
export class RawResponse {
  #head: string | undefined;
  #rest = '';
  #tail = '';
  /** Undefined if the body is chunked. */
  #length: number | undefined;

  /** Returns whether the response is now complete. */
  add(data: string): boolean {
    this.#rest += data;
    if (this.#head === undefined) {
      const end = this.#rest.indexOf('\r\n\r\n');
      if (end === -1) return false;
      this.#head = this.#rest.slice(0, end).toLowerCase();
      this.#rest = this.#rest.slice(end + 4);
      const length = /\ncontent-length: (\d+)/.exec(this.#head)?.[1];
      if (length !== undefined) this.#length = Number(length);
    }
    if (this.#length !== undefined) return this.#rest.length >= this.#length;
    // Searching the whole body after each packet would take quadratic time.
    this.#tail = (this.#tail + data.slice(-LAST_CHUNK.length)).slice(-LAST_CHUNK.length);
    return this.#tail === LAST_CHUNK;
  }

  /** Throws unless the status, the type and the whole body are as expected. */
  check({ request, status, type, body, normalize }: Exchange): void {
    const head = this.#head ?? '';
    const received = this.#length === undefined ? withoutChunkSizes(this.#rest) : this.#rest;
    if (
      head.startsWith(`http/1.1 ${status} `) &&
      head.includes(`\ncontent-type: ${type}`) &&
      (normalize?.(received) ?? received) === body
    ) {
      return;
    }
    throw new Error(
      `Wrong response to ${request.slice(0, request.indexOf('\r'))}\n` +
        `Expected ${status} ${type}\n${body.slice(0, 300)}\nGot ${head}\n${received.slice(0, 300)}`,
    );
  }
}
