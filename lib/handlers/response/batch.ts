export type Chunk = string | Uint8Array;

/** In bytes or characters. */
const BATCH_SIZE = 16 * 1024;

/** Joins short chunks, because each write to a response costs far more than making a short row. */
export class Batch {
  #chunks: Chunk[] = [];
  #size = 0;

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  get isFull(): boolean {
    return this.#size >= BATCH_SIZE;
  }

  add(chunk: Chunk): void {
    this.#size += chunk.length;
    // Copy buffered bytes, because the source may reuse its buffer.
    this.#chunks.push(typeof chunk === 'string' || this.isFull ? chunk : Buffer.from(chunk));
  }

  /** Returns everything as one chunk, and empties the batch. */
  take(): Chunk {
    const chunks = this.#chunks;
    this.#chunks = [];
    this.#size = 0;
    if (chunks.length === 1) return chunks[0] as Chunk;
    if (chunks.every((it) => typeof it === 'string')) return chunks.join('');
    return Buffer.concat(chunks.map((it) => (typeof it === 'string' ? Buffer.from(it) : it)));
  }
}
