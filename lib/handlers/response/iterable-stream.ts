import { Readable } from 'node:stream';
import { inspect, types } from 'node:util';
import type { Context } from 'koa';
import { asError } from '../../http/error-report.js';

type Chunk = string | Uint8Array;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  const iterable = value as Partial<AsyncIterable<unknown>> | null | undefined;
  return typeof iterable?.[Symbol.asyncIterator] === 'function';
}

/**
 * A body that asks an iterator for one value at a time, once the last has been taken. Unlike
 * `Readable.from`, it closes without waiting for a generator that is parked in an `await`.
 */
export class IterableStream extends Readable {
  readonly #ctx: Context;
  readonly #iterator: AsyncIterator<unknown>;
  #state: 'idle' | 'asking' | 'done' = 'idle';

  constructor(ctx: Context, iterator: AsyncIterator<unknown>) {
    super({ highWaterMark: 0 });
    this.#ctx = ctx;
    this.#iterator = iterator;
  }

  override _read(): void {
    if (this.#state !== 'idle') return;
    this.#state = 'asking';
    this.#pushNext().catch((error: unknown) => this.#fail(error));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (this.#state !== 'done') this.#stop().catch((late: unknown) => this.#fail(late));
    done(error);
  }

  protected encode(value: unknown): Chunk {
    if (typeof value === 'string' || types.isUint8Array(value)) return value;
    throw new TypeError(
      `A returned iterable must give strings or bytes. Got ${inspect(value, { depth: 0 })}.`,
    );
  }

  async #pushNext(): Promise<void> {
    let chunk: Chunk | null = '';
    while (chunk?.length === 0) {
      const result = await this.#iterator.next();
      if (this.destroyed) return;
      chunk = result.done ? null : this.encode(result.value);
    }
    this.#state = chunk === null ? 'done' : 'idle';
    this.push(chunk);
  }

  async #stop(): Promise<void> {
    await this.#iterator.return?.();
  }

  #fail(thrown: unknown): void {
    const error = asError(thrown);
    if (!this.destroyed) this.destroy(error);
    // The response is over, but a `finally` that fails is still a fault.
    else if (!comesOfStopping(error)) this.#ctx.app.emit('error', error, this.#ctx);
  }
}

function comesOfStopping({ name, code, cause }: NodeJS.ErrnoException): boolean {
  if (name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE') return true;
  return (cause as Error | undefined)?.name === 'AbortError';
}
