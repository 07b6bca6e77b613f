import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import type { PostgresPoolClient } from 'kysely';
import { lockFolder } from './lock.js';
import type { Storage } from './storage.js';

export async function embeddedStorage(dataDir: string): Promise<Storage> {
  await mkdir(dataDir, { recursive: true });
  const unlock = await lockFolder(dataDir);
  const postgres = await PGlite.create(await initialized(join(dataDir, 'postgres')));

  const query = async (sql: string, parameters: readonly unknown[]): Promise<object> => {
    const { rows, affectedRows = 0 } = await postgres.query(sql, [...parameters]);
    return { rows, rowCount: affectedRows, command: sql.split(' ', 1)[0]?.toUpperCase() };
  };
  let free: Promise<void> = Promise.resolve();

  return {
    // PGlite has a single session, so callers take turns and transactions never overlap.
    connect: () =>
      new Promise((lend) => {
        free = free.then(
          () => new Promise((release) => lend({ query, release } as PostgresPoolClient)),
        );
      }),
    async listen(channel, listener) {
      await postgres.listen(channel, (payload) => listener.onPayload(payload));
      listener.onConnected(true);
    },
    async end() {
      await free;
      await postgres.close();
      unlock();
    },
  };
}

/** Creates a new database under a temporary name, so that a crash cannot leave it incomplete. */
async function initialized(folder: string): Promise<string> {
  if (existsSync(folder)) return folder;
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  await rename(draft, folder);
  return folder;
}
