/**
 * Wraps a generator in an iterator that ends at once on `close()`, `return()` or an abort.
 * A generator's own `return()` waits for a pending `next()`, and does nothing before the first.
 *
 * @param stop Ends the connection, and wakes the generator if it is waiting.
 */
export function closable(
  signal: AbortSignal | null | undefined,
  read: (closed: AbortSignal) => AsyncGenerator<unknown>,
  stop: () => void,
): AsyncIterableIterator<unknown> & { close(): void } {
  const controller = new AbortController();
  const closed = controller.signal;
  const source = read(closed);
  const close = (): void => {
    controller.abort();
    stop();
  };
  signal?.addEventListener('abort', close, { signal: closed });
  if (signal?.aborted) close();
  return {
    close,
    async next() {
      try {
        const result = await source.next();
        if (!result.done && !closed.aborted) return result;
      } catch (error) {
        if (!closed.aborted) {
          close();
          throw error;
        }
      }
      signal?.throwIfAborted();
      close();
      return { done: true, value: undefined };
    },
    return() {
      close();
      return source.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
