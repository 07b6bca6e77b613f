import type { Server } from 'node:http';
import type { Server as NetServer } from 'node:net';
import type { ExtendableContext, Next } from 'koa';
import type { RoutesMiddleware } from '../tools/routes-middleware.js';
import type { ListenOptions } from './listen.js';
import type { Attachment } from './websocket/attach.js';
import type { AttachOptions } from './websocket/options.js';

/** What `orion()` returns: Koa middleware that knows its routes. */
export interface Routes extends RoutesMiddleware {
  /** Serves the `ws` and `connect` routes, through the server's own request handler. */
  attach(server: NetServer, options?: AttachOptions): Attachment;
  /** For `koa-websocket`: `app.ws.use(routes.ws)`. */
  readonly ws: (ctx: ExtendableContext, next: Next) => Promise<unknown>;
  /** Starts a whole app: Koa with `requestId()`, `renderErrors()`, the routes and websockets. */
  listen(options?: ListenOptions): Server;
}
