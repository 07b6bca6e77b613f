import { createServer, type Server } from 'node:http';
import Koa from 'koa';
import { checkKeys } from '../base/orion-error.js';
import { renderErrors } from '../middleware/render-errors.js';
import { requestId } from '../middleware/request-id.js';
import type { Routes } from './routes.js';
import type { AttachOptions } from './websocket/options.js';

export interface ListenOptions extends AttachOptions {
  port?: number | string;
  host?: string;
}

export function listen(routes: Routes, options: ListenOptions = {}): Server {
  if (typeof options !== 'object') {
    throw new TypeError('listen takes options: listen({ port: 3000 }).');
  }
  checkKeys(options, ['port', 'host', 'maxPayload', 'origins', 'heartbeat']);
  const { port = 3000, host, ...socketOptions } = options;
  const handle = new Koa().use(requestId()).use(renderErrors()).use(routes).callback();
  const server = createServer((req, res) => void handle(req, res));

  // Open sockets would keep `close` waiting for ever.
  const sockets = routes.attach(server, socketOptions);
  const close = server.close.bind(server);
  server.close = (done) => {
    void sockets.close();
    return close(done);
  };
  return server.listen({ port: Number(port), host });
}
