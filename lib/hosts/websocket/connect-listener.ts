import type { IncomingMessage, Server } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import type { Duplex } from 'node:stream';
import { sendToApp } from './send-to-app.js';
import type { CandidateFinder } from './socket-urls.js';
import { UpgradeRequest } from './upgrade-request.js';

/** Sends a server's CONNECT requests to its app, until the returned function is called. */
export function listenForConnect(server: Server, candidatesFor: CandidateFinder): () => void {
  const listener = (
    req: IncomingMessage,
    stream: Duplex | Http2ServerResponse,
    head: Buffer,
  ): void => {
    // `CONNECT example.com:443` has no path, so routes see it as `/example.com:443`.
    const target = req.url || String(req.headers[':authority']);
    const url = target.startsWith('/') ? target : `/${target}`;
    const isShared = server.listenerCount('connect') > 1;
    if (isShared && !candidatesFor(url, req.headers).some(({ isLikely }) => isLikely)) return;
    req.url = url;
    // Over HTTP/2 a tunnel is one stream of the connection, and Node has made a response for it.
    if ('writeHead' in stream) return void server.emit('request', req, stream);
    const upgrade = new UpgradeRequest(req, stream, head);
    if (head.length > 0) upgrade.connection.unshift(head);
    upgrade.awaitTurn(() => sendToApp(server, upgrade));
  };
  server.on('connect', listener);
  return () => void server.off('connect', listener);
}
