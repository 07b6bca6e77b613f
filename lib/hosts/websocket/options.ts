export interface AttachOptions {
  /** The largest message, in bytes or as a size such as `'2mb'`. The default is 1 MiB. */
  maxPayload?: number | string;
  /** Origins of other hosts whose pages may connect. `'*'` allows all. */
  origins?: string | RegExp | readonly (string | RegExp)[] | ((origin: string) => boolean);
  /** Milliseconds between pings; a peer that misses one is dropped. 30,000 by default. */
  heartbeat?: number | false;
  /**
   * Where the app has mounted the router, or `'/'` if it has not. On a server that has another
   * `upgrade` listener, this tells Orion which URLs cannot be its own.
   *
   * @example
   * app.use(mount('/v2', routes));
   * routes.attach(server, { prefix: '/v2' });
   */
  prefix?: string;
}
