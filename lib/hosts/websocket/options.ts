export interface AttachOptions {
  /** The largest message, in bytes. 1 MiB by default. */
  maxPayload?: number;
  /** Origins of other hosts whose pages may connect. `'*'` allows all. */
  origins?: string | RegExp | readonly (string | RegExp)[] | ((origin: string) => boolean);
  /** Milliseconds between pings; a peer that misses one is dropped. 30,000 by default. */
  heartbeat?: number | false;
}
