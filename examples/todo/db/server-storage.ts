import pg from 'pg';
import type { Listener, Storage } from './storage.js';

const RETRY_AFTER = 500;

export function serverStorage(connectionString: string): Storage {
  const pool = new pg.Pool({ connectionString });
  // The pool replaces a lost connection. Without a listener, the error would end the process.
  pool.on('error', (error) => console.error(`Lost a database connection: ${error.message}`));
  pool.on('connect', (client) => client.on('error', () => undefined));
  let listening: pg.Client | undefined;
  let ended = false;

  // LISTEN belongs to a session, so it needs a connection outside the pool.
  async function listen(channel: string, listener: Listener): Promise<void> {
    const client = (listening = new pg.Client({ connectionString, keepAlive: true }));
    client.on('notification', ({ payload = '' }) => listener.onPayload(payload));
    client.on('error', () => undefined);
    client.once('end', () => {
      listener.onConnected(false);
      const retry = (): unknown => ended || listen(channel, listener).catch(() => undefined);
      setTimeout(retry, RETRY_AFTER).unref();
    });
    await client.connect();
    await client.query(`listen ${pg.escapeIdentifier(channel)}`);
    listener.onConnected(true);
  }

  return {
    listen,
    connect: () => pool.connect(),
    async end() {
      ended = true;
      await Promise.all([listening?.end(), pool.end()]);
    },
  };
}
