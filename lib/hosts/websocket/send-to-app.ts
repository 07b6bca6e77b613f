import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Writable } from 'node:stream';
import { lazy } from '../../base/memoize.js';
import type { UpgradeRequest } from './upgrade-request.js';

/** Decides, when the response is sent, whether the connection switches to another protocol. */
export interface Takeover {
  wanted(res: ServerResponse): boolean;
  begin(res: ServerResponse): void;
}

/** Options for a request that may belong to another `upgrade` listener. */
export interface Trial {
  /** The app gets this copy, so that the other listener's request stays as it came. */
  readonly req: IncomingMessage;
  /**
   * Called once, when the app starts its response. If it returns false, nothing is sent and the
   * connection stays open.
   */
  mayRespond(res: ServerResponse): boolean | Promise<boolean>;
}

/**
 * Sends an upgrade or CONNECT request through the server's request handler. The response is written
 * to an intermediate stream, so that a 101 can wait until all middleware, such as a session's, has
 * finished.
 */
export function sendToApp(
  server: Server,
  upgrade: UpgradeRequest,
  takeover?: Takeover,
  trial?: Trial,
): void {
  const { connection, abandon } = upgrade;
  const req = trial?.req ?? upgrade.req;
  const res = new ServerResponse(req);
  const verdict = lazy(async () => trial?.mayRespond(res));
  /** Runs `work` if the connection is ours, and otherwise lets go of the connection. */
  const ifOurs = (work: () => void): void => {
    if (trial === undefined) work();
    else {
      verdict()
        .then((isOurs) => (isOurs ? work() : release()))
        .catch(abandon);
    }
  };
  const gate = new Writable({
    write(chunk: Buffer, _, done) {
      // Early hints come before the app has decided anything.
      if (trial && !res.headersSent) return done();
      ifOurs(() => (takeover?.wanted(res) ? done() : connection.write(chunk, () => done())));
    },
  });
  res.shouldKeepAlive = false;
  res.assignSocket(
    Object.assign(gate, {
      setTimeout: connection.setTimeout.bind(connection),
    }) as unknown as Socket,
  );
  gate.on('drain', () => res.emit('drain')).on('error', () => ifOurs(abandon));

  // Node no longer watches this connection, so these do what it does for any other request.
  const isTunnel = (): boolean =>
    upgrade.hasResponse && (req.method === 'CONNECT' || !res.headersSent);
  const onEnd = (): void => void (isTunnel() || res.writableEnded || abandon());
  const onTimeout = (): void => {
    if (isTunnel()) return;
    const handled = [res, server].map((it) => it.emit('timeout', connection));
    if (!handled.includes(true)) abandon();
  };
  const onClose = (): void => {
    gate.destroy();
    if (!res.writableEnded) req.destroy();
  };
  connection.on('end', onEnd).on('timeout', onTimeout).on('close', onClose);
  // An earlier response may have left its keep-alive timer running.
  connection.setTimeout(server.timeout);

  const release = (): void => {
    gate.destroy();
    connection.off('end', onEnd).off('timeout', onTimeout).off('close', onClose);
  };
  res.once('finish', () => {
    gate.destroy();
    ifOurs(() => {
      if (!takeover?.wanted(res)) return connection.resume().destroySoon();
      release();
      takeover.begin(res);
    });
  });
  gate.once('close', () => void (res.writableEnded || ifOurs(abandon)));
  server.emit('request', req, res);
}
