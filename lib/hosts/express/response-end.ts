import type { IncomingMessage, ServerResponse } from 'node:http';
import { closeCallbacks } from '../../http/socket-close.js';

/** Whether the response has gone out, or the client has left. */
export function isOver(req: IncomingMessage, res: ServerResponse): boolean {
  return res.destroyed || req.socket.destroyed;
}

/** Calls back once `isOver`. Returns the way to stop waiting. */
export function whenOver(req: IncomingMessage, res: ServerResponse, done: () => void): () => void {
  // A pipelined response that is still in the queue hears nothing of the connection's end.
  const queue = res.socket ? undefined : closeCallbacks(req.socket);
  const stop = (): void => {
    res.off('close', over);
    queue?.delete(over);
  };
  const over = (): void => {
    stop();
    done();
  };
  res.on('close', over);
  queue?.add(over);
  return stop;
}

/** After an error, half a response must neither keep the client waiting nor pass for a whole one. */
export function cutShort(res: ServerResponse): void {
  if (res.headersSent && !res.writableEnded) res.destroy();
}
