import type { IncomingMessage, ServerResponse } from 'node:http';
import { asError } from '../../http/error-report.js';
import { closeCallbacks, cutResponse } from '../../http/socket-close.js';

/** Whether the response has gone out, or the client has left. */
export function isResponseOver(req: IncomingMessage, res: ServerResponse): boolean {
  return res.destroyed || req.socket.destroyed;
}

/**
 * Calls `done` when the response has ended or the client has left. Returns a function that cancels
 * the wait.
 */
export function whenResponseOver(
  req: IncomingMessage,
  res: ServerResponse,
  done: () => void,
): () => void {
  // A pipelined response that is still queued gets no event when the connection closes.
  const queue = res.socket ? undefined : closeCallbacks(req.socket);
  const stop = (): void => {
    res.off('close', over).off('finish', over);
    queue?.delete(over);
  };
  const over = (): void => {
    stop();
    done();
  };
  // A Lambda adapter's response may finish and never close.
  res.on('close', over).on('finish', over);
  queue?.add(over);
  return stop;
}

/**
 * Aborts a partly sent response, so that the client neither waits for it nor treats it as complete.
 */
export function abortResponse(res: ServerResponse, error: unknown): void {
  if (!res.headersSent || res.writableEnded) return;
  // Without an error, HTTP/2 closes the stream as if all were well.
  cutResponse(res, 'stream' in res ? asError(error) : undefined);
}
