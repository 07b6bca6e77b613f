import type { PostgresPool } from 'kysely';

export interface Listener {
  onPayload(payload: string): void;
  /** Called with `false` when the connection is lost, and with `true` when it is listening. */
  onConnected(connected: boolean): void;
}

/** PostgreSQL, embedded or on a server. */
export interface Storage extends PostgresPool {
  listen(channel: string, listener: Listener): Promise<void>;
}
