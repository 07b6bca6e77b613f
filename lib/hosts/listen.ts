import type { Server } from 'node:http';
import { checkKeys, wrongType } from '../base/orion-error.js';
import { internalsOf } from '../tools/internals.js';
import { defaultApp } from './default-app.js';
import type { Routes } from './routes.js';
import { GracefulServer } from './shutdown.js';
import { attach } from './websocket/attach.js';
import type { AttachOptions } from './websocket/options.js';

/** The options of `routes.listen()`. */
export interface ListenOptions extends Omit<AttachOptions, 'prefix'> {
  /** The port to listen on. The default is 3000. Use 0 to get a free port. */
  port?: number | string;
  /**
   * The address to listen on, such as `'127.0.0.1'`. By default, the server listens on all
   * addresses.
   */
  host?: string;
  /**
   * Sets Koa's `app.proxy`, which trusts the `X-Forwarded-Proto`, `X-Forwarded-Host` and
   * `X-Forwarded-For` headers. The default is `false`.
   */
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
