import { type IncomingMessage, ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';
import { Writable } from 'node:stream';

/** Decides, as the response goes out, whether the connection becomes something else instead. */
export interface Takeover {
  wanted(res: ServerResponse): boolean;
  begin(res: ServerResponse): void;
}

/**
 * Sends a request that Node has set aside (an upgrade, or CONNECT) through the server's request
 * handler. The response is written through a gate, so that a 101 can be held back until every
 * middleware, such as a session's, has finished with it.
 */
export function exchange(
  server: Server,
  req: IncomingMessage,
  connection: Socket,
  takeover?: Takeover,
): void {
  const res = new ServerResponse(req);
  const gate = new Writable({
    write(chunk: Buffer, _, done) {
      if (takeover?.wanted(res)) done();
      else connection.write(chunk, () => done());
    },
  });
  res.shouldKeepAlive = false;
  res.assignSocket(
    Object.assign(gate, {
      setTimeout: connection.setTimeout.bind(connection),
    }) as unknown as Socket,
  );
  gate.on('drain', () => res.emit('drain'));

  const abandon = (): void => void connection.destroy();
  // Node no longer watches this connection. A tunnel that is under way may be half closed.
  const onEnd = (): void => void (res.headersSent || connection.bytesWritten > 0 || abandon());
  const onClose = (): void => void gate.destroy();
  connection.on('error', abandon).on('end', onEnd).on('close', onClose);

  res.once('finish', () => {
    gate.destroy();
    if (!takeover?.wanted(res)) return connection.resume().destroySoon();
    connection.off('error', abandon).off('end', onEnd).off('close', onClose);
    takeover.begin(res);
  });
  gate.once('close', () => void (res.writableEnded || abandon()));
  server.emit('request', req, res);
}
