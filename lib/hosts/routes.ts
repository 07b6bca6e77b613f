import type { Server } from 'node:http';
import type { Server as NetServer } from 'node:net';
import type { ExtendableContext, Next } from 'koa';
import type { RoutesMiddleware } from '../tools/routes-middleware.js';
import type { ListenOptions } from './listen.js';
import type { Attachment } from './websocket/attach.js';
import type { AttachOptions } from './websocket/options.js';

/** The result of `orion()`. It is Koa middleware, with extra methods for serving the routes. */
export interface Routes extends RoutesMiddleware {
  /**
   * Serves the `ws` and `connect` routes on a server. Their requests pass through the app's
   * middleware like other requests.
   *
   * @example
   * routes.attach(app.listen(3000));
   */
  attach(server: NetServer, options?: AttachOptions): Attachment;
  /**
   * Middleware that serves the `ws` routes through `koa-websocket`.
   *
   * @example
   * app.ws.use(routes.ws);
   */
  readonly ws: (ctx: ExtendableContext, next: Next) => Promise<unknown>;
  /**
   * Starts a Koa app with `requestId()`, `renderErrors()`, the routes and websockets, and returns
   * its HTTP server.
   *
   * @example
   * const server = routes.listen({ port: 3000 });
   */
  listen(options?: ListenOptions): Server;
}
