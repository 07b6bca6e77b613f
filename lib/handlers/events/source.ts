import type { ReadableStream } from 'node:stream/web';
import { hasMethod } from '../../base/objects.js';
import { wrongType } from '../../base/orion-error.js';
import { asNodeStream, isReadable } from '../response/foreign-stream.js';
import { isAsyncIterable } from '../response/iterable-stream.js';
import { webIterator } from '../response/web-stream.js';

type Source = AsyncIterable<unknown> | Iterable<unknown>;

const DONE = { done: true, value: undefined } as const;

export function isSource(value: unknown): value is Source {
  if (typeof value !== 'object' || value === null) return false;
  return isAsyncIterable(value) || Symbol.iterator in value || isReadable(value);
}

/**
 * An iterator whose `return` ends a stream immediately. A stream's own iterator would wait for the
 * next value.
 */
export function iteratorOf(source: Source): AsyncIterator<unknown> {
  if (hasMethod(source, 'getReader')) return webIterator(source as unknown as ReadableStream);
  if (isReadable(source)) {
    // The iterator reports errors, but listens for them only after the first call to `next`.
    const stream = asNodeStream(source, true).on('error', () => undefined);
    const iterator = stream[Symbol.asyncIterator]();
    return closableIterator(
      () => stream.destroy(),
      () => iterator.next(),
    );
  }
  if (isAsyncIterable(source)) return source[Symbol.asyncIterator]();
  const iterator = source[Symbol.iterator]();
  return closableIterator(
    () => iterator.return?.(),
    () => Promise.resolve(iterator.next()),
  );
}

/** An iterator that calls `start` only when the first value is requested. */
export function lazyIteratorOf(start: () => unknown): AsyncIterator<unknown> {
  let opening: Promise<AsyncIterator<unknown>> | undefined;
  const open = async (): Promise<AsyncIterator<unknown>> => {
    const source = await start();
    if (isSource(source)) return iteratorOf(source);
    throw wrongType('The result of the function passed to events()', 'an async iterable', source);
  };
  return closableIterator(
    async () => (await opening?.catch(() => undefined))?.return?.(),
    async () => (await (opening ??= open())).next(),
  );
}

function closableIterator(
  end: () => unknown,
  next: AsyncIterator<unknown>['next'],
): AsyncIterator<unknown> {
  return {
    next,
    async return() {
      await end();
      return DONE;
    },
  };
}
