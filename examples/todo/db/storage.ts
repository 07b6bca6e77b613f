import type { PostgresPool } from 'kysely';

export interface Listener {
  onPayload(payload: string): void;
  /** Called with `false` when notifications may be getting lost, and `true` once they are not. */
  onConnected(connected: boolean): void;
}

/** PostgreSQL, embedded or on a server. */
export interface Storage extends PostgresPool {
  listen(channel: string, listener: Listener): Promise<void>;
}
