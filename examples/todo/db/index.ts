import { CamelCasePlugin, type Generated, Kysely, PostgresDialect } from 'kysely';
import { settings } from '../settings.js';
import type { Storage } from './storage.js';

export interface ItemsTable {
  id: Generated<number>;
  completed: Generated<boolean>;
  content: string;
  createdAt: Generated<Date>;
  updatedAt: Date | null;
}

let opening: Promise<Storage> | undefined;

/** Opened on first use, so that `orion routes` can load the app without a database. */
export function storage(): Promise<Storage> {
  const { databaseUrl, dataDir } = settings;
  return (opening ??= databaseUrl
    ? import('./server-storage.js').then(({ serverStorage }) => serverStorage(databaseUrl))
    : import('./embedded-storage.js').then(({ embeddedStorage }) => embeddedStorage(dataDir)));
}

export const db = new Kysely<{ items: ItemsTable }>({
  dialect: new PostgresDialect({ pool: storage }),
  plugins: [new CamelCasePlugin()],
});
