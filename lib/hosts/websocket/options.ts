/** The websocket options of `routes.attach()`. */
export interface AttachOptions {
  /** The largest message, in bytes or as a size such as `'2mb'`. The default is 1 MiB. */
  maxPayload?: number | string;
  /**
   * Other origins whose pages may connect, such as `'https://example.com'`. `'*'` allows all
   * origins. By default, only pages from the server's own origin may connect.
   */
  origins?: string | RegExp | readonly (string | RegExp)[] | ((origin: string) => boolean);
  /**
   * Milliseconds between pings. A client that misses a ping is disconnected. The default is 30000.
   * `false` turns pings off.
   */
  heartbeat?: number | false;
  /**
   * The path where the app has mounted the router, or `'/'` if it is not mounted. If the server has
   * another `upgrade` listener, this tells Orion which URLs to leave to that listener.
   *
   * @example
   * app.use(mount('/v2', routes));
   * routes.attach(server, { prefix: '/v2' });
   */
  prefix?: string;
}
