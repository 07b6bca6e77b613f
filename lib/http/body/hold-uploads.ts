import type { IncomingMessage } from 'node:http';
import type { Context } from 'koa';

/** The handler that is running for a request. */
export const runningHandlers = new WeakMap<IncomingMessage, Promise<unknown>>();

/**
 * Runs a handler, and keeps the request's temporary files until it has finished. Otherwise a client
 * that leaves would take them away from a handler that is halfway through its work.
 */
export function holdUploads({ req }: Context, handler: () => unknown): unknown {
  const result = handler();
  if (result instanceof Promise) runningHandlers.set(req, result);
  return result;
}
