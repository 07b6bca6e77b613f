import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { inspect, types } from 'node:util';
import type { Context } from 'koa';
import { asError } from '../../http/error-report.js';
import { Batch, type Chunk } from './batch.js';
import { TimeSlice } from './time-slice.js';

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  const iterable = value as Partial<AsyncIterable<unknown>> | null | undefined;
  return typeof iterable?.[Symbol.asyncIterator] === 'function';
}

/**
 * A body that pulls values from an iterator only while it is being read. Unlike `Readable.from`, it
 * closes without waiting for a generator that is suspended at an `await`. It also lets other
 * requests run if a generator never waits.
 */
export class IterableStream extends Readable {
  readonly #ctx: Context;
  readonly #iterator: AsyncIterator<unknown>;
  readonly #batch = new Batch();
  readonly #slice = new TimeSlice();
  #state: 'idle' | 'pulling' | 'done' = 'idle';
  #isWanted = false;

  constructor(ctx: Context, iterator: AsyncIterator<unknown>) {
    super({ highWaterMark: 0 });
    this.#ctx = ctx;
    this.#iterator = iterator;
  }

  override _read(): void {
    this.#isWanted = true;
    if (this.#state !== 'idle') return;
    this.#state = 'pulling';
    this.#pull().catch((error: unknown) => this.#failAfterBatch(error));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (this.#state !== 'done') this.#stop().catch((late: unknown) => this.#fail(late));
    done(error);
  }

  protected encode(value: unknown): Chunk {
    if (typeof value === 'string' || types.isUint8Array(value)) return value;
    if (ArrayBuffer.isView(value)) {
      return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
    }
    throw new TypeError(
      `A returned iterable must give strings or bytes. Got ${inspect(value, { depth: 0 })}.`,
    );
  }

  async #pull(): Promise<void> {
    while (this.#isWanted) {
      if (this.#slice.isOver()) await setImmediate();
      if (this.destroyed) return;
      const result = await this.#iterator.next();
      if (this.destroyed) return;
      if (result.done) return this.#end();
      this.#add(this.encode(result.value));
    }
    this.#state = 'idle';
  }

  #add(chunk: Chunk): void {
    if (chunk.length === 0) return;
    const isFirst = this.#batch.isEmpty;
    this.#batch.add(chunk);
    if (this.#batch.isFull || !this.readableFlowing) this.#flush();
    // The tick comes when no promise is ready to run, which means that the iterator is waiting.
    else if (isFirst) process.nextTick(() => this.#flush());
  }

  #flush(): void {
    if (this.#batch.isEmpty || this.destroyed) return;
    this.#isWanted = false;
    this.push(this.#batch.take());
  }

  #end(): void {
    this.#state = 'done';
    this.#flush();
    this.push(null);
  }

  /** The client still gets the values that came before the error. */
  async #failAfterBatch(error: unknown): Promise<void> {
    if (!this.#batch.isEmpty) await setImmediate();
    this.#fail(error);
  }

  async #stop(): Promise<void> {
    await this.#iterator.return?.();
  }

  #fail(thrown: unknown): void {
    const error = asError(thrown);
    if (!this.destroyed) this.destroy(error);
    // The response has ended, but an error from the generator's `finally` must still be reported.
    else if (!isAbortError(error)) this.#ctx.app.emit('error', error, this.#ctx);
  }
}

function isAbortError({ name, code, cause }: NodeJS.ErrnoException): boolean {
  if (name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE') return true;
  return (cause as Error | undefined)?.name === 'AbortError';
}
