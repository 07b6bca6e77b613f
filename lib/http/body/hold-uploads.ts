import type { IncomingMessage } from 'node:http';
import type { Context } from 'koa';

/** The handler that is running for a request. */
export const runningHandlers = new WeakMap<IncomingMessage, Promise<unknown>>();

/**
 * Runs a handler, and keeps the request's temporary files until it has finished. Otherwise they
 * would be deleted as soon as the client disconnects, while the handler still needs them.
 */
export function holdUploads({ req }: Context, handler: () => unknown): unknown {
  const result = handler();
  if (result instanceof Promise) runningHandlers.set(req, result);
  return result;
}
