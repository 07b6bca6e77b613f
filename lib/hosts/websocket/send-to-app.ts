import { type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Writable } from 'node:stream';
import type { UpgradeRequest } from './upgrade-request.js';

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
export function sendToApp(server: Server, upgrade: UpgradeRequest, takeover?: Takeover): void {
  const { req, connection, abandon } = upgrade;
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
  gate.on('drain', () => res.emit('drain')).on('error', abandon);

  // Node no longer watches this connection, so these do what it does for any other request.
  const isTunnel = (): boolean =>
    upgrade.isAnswered && (req.method === 'CONNECT' || !res.headersSent);
  const onEnd = (): void => void (isTunnel() || res.writableEnded || abandon());
  const onTimeout = (): void => {
    if (isTunnel()) return;
    const heard = [res, server].map((it) => it.emit('timeout', connection));
    if (!heard.includes(true)) abandon();
  };
  const onClose = (): void => {
    gate.destroy();
    if (!res.writableEnded) req.destroy();
  };
  connection.on('end', onEnd).on('timeout', onTimeout).on('close', onClose);
  // An earlier answer may have left its keep-alive timer running.
  connection.setTimeout(server.timeout);

  res.once('finish', () => {
    gate.destroy();
    if (!takeover?.wanted(res)) return connection.resume().destroySoon();
    connection.off('end', onEnd).off('timeout', onTimeout).off('close', onClose);
    takeover.begin(res);
  });
  gate.once('close', () => void (res.writableEnded || abandon()));
  server.emit('request', req, res);
}
