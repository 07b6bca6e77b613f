import type { Server } from 'node:http';
import { checkKeys, wrongType } from '../base/orion-error.js';
import { internalsOf } from '../tools/internals.js';
import { defaultApp } from './default-app.js';
import type { Routes } from './routes.js';
import { GracefulServer } from './shutdown.js';
import { attach } from './websocket/attach.js';
import type { AttachOptions } from './websocket/options.js';

export interface ListenOptions extends Omit<AttachOptions, 'prefix'> {
  port?: number | string;
  host?: string;
  /** Koa's `app.proxy`: believes `X-Forwarded-Proto`, `-Host` and `-For`. Off by default. */
  proxy?: boolean;
}

export function listen(routes: Routes, options: ListenOptions = {}): Server {
  if (typeof options !== 'object') {
    throw new TypeError('listen takes options: listen({ port: 3000 }).');
  }
  checkKeys(options, ['port', 'host', 'proxy', 'maxPayload', 'origins', 'heartbeat']);
  const { port = 3000, host, proxy = false, ...socketOptions } = options;
  if (typeof proxy !== 'boolean') throw wrongType('proxy', 'true or false', proxy);
  // Open sockets would keep `close` waiting for ever.
  const server = new GracefulServer(() => void sockets.close());
  const app = defaultApp(routes, [server.watchResponses]);
  app.proxy = proxy;
  const handle = app.callback();
  server.on('request', (req, res) => void handle(req, res));
  const sockets = attach(server, internalsOf(routes)!, { ...socketOptions, prefix: '/' }, true);
  return server.listen({ port: Number(port), host });
}
