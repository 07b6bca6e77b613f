import type { Server } from 'node:http';
import type { Server as NetServer } from 'node:net';
import type { DefaultContext, DefaultState, ExtendableContext, Next } from 'koa';
import type { Helpers } from '../../typings/koa.cjs';
import type { MethodOverrideOptions } from '../dispatch/method-override.js';
import type { Recognition, RequestHeaders } from '../tools/inspect/recognize.js';
import type { RouteRecord } from '../route/record.js';
import type { AnyParams, RouteContext, Router } from '../route/context.js';

export interface OrionOptions<State = DefaultState, Context = DefaultContext> {
  /** Where `'users#create'` is looked up. */
  controllers?: object;
  /** Makes a request's controller, for dependency injection. The default is `new Class(ctx)`. */
  createController?: (
    Class: new (...args: unknown[]) => object,
    ctx: RouteContext<AnyParams, State, Context>,
  ) => object;
  /** A path in front of every route. */
  prefix?: string;
  /** Whether letter case matters in paths. It does by default. */
  sensitive?: boolean;
  /** Whether a trailing slash matters. It does not by default. */
  strict?: boolean;
  /** By default a POST may name another method in `X-HTTP-Method-Override`. */
  methodOverride?: boolean | MethodOverrideOptions;
  /** The origin for `…Url` helpers, so that they need not trust `Host`. */
  origin?: string | URL;
  /** Gets each start-up warning. The default is `process.emitWarning`. */
  onWarning?: (warning: Error) => void;
}

export interface AttachOptions {
  /** The largest message, in bytes. 1 MiB by default. */
  maxPayload?: number;
  /** Origins of other hosts whose pages may connect. `'*'` allows all. */
  origins?: string | RegExp | readonly (string | RegExp)[] | ((origin: string) => boolean);
  /** Milliseconds between pings; a peer that misses one is dropped. 30,000 by default. */
  heartbeat?: number | false;
}

export interface Attachment {
  /** Closes the sockets with 1001 and takes no new ones. Resolves when all have gone. */
  close(): Promise<void>;
}

export interface ListenOptions extends AttachOptions {
  port?: number | string;
  host?: string;
}

/** What `orion()` returns: Koa middleware that knows its routes. */
export interface Routes {
  (ctx: ExtendableContext, next: Next): Promise<unknown>;
  /** The `@koa/router` whose layers are the routes, for tools that read it. */
  readonly router: Router;
  readonly table: readonly RouteRecord[];
  /** The URL helpers, for use outside a request. */
  readonly helpers: Helpers;
  helpersFor(origin: string | URL): Helpers;
  /** Which route would answer a request. No handler or middleware runs. */
  recognize(method: string, url: string, headers?: RequestHeaders): Recognition;
  /** Serves the `ws` and `connect` routes, through the server's own request handler. */
  attach(server: NetServer, options?: AttachOptions): Attachment;
  /** For `koa-websocket`: `app.ws.use(routes.ws)`. */
  readonly ws: (ctx: ExtendableContext, next: Next) => Promise<unknown>;
  /** Starts a whole app: Koa with `requestId()`, `renderErrors()`, the routes and websockets. */
  listen(options?: ListenOptions): Server;
}
