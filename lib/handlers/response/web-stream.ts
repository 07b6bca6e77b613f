import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { Context } from 'koa';
import { IterableStream } from './iterable-stream.js';

/** Unlike the stream's own iterator, this one cancels at once, without waiting for the next value. */
export function webIterator(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    async return() {
      // A stream that has failed rejects with the error that `read` has given already.
      await reader.cancel().catch(() => undefined);
      return { done: true, value: undefined };
    },
  };
}

/** With `Readable.fromWeb`, a source that never waits for I/O would block every other request. */
export function fromWebStream(ctx: Context, stream: ReadableStream<unknown>): Readable {
  return new IterableStream(ctx, webIterator(stream));
}
