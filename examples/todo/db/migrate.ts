import { type MigrationResultSet, Migrator } from 'kysely';
import * as createItems from './migrations/001-create-items.js';
import * as announceChanges from './migrations/002-announce-changes.js';
import { db } from './index.js';

const migrations = { '001-create-items': createItems, '002-announce-changes': announceChanges };
const migrator = new Migrator({
  db,
  provider: { getMigrations: () => Promise.resolve(migrations) },
});

export async function migrate(): Promise<void> {
  report(await migrator.migrateToLatest());
}

/** Takes the latest migration down and up again. */
export async function redo(): Promise<void> {
  report(await migrator.migrateDown());
  await migrate();
}

function report({ error, results = [] }: MigrationResultSet): void {
  if (error) throw error;
  for (const { direction, migrationName } of results) console.log(`${direction}: ${migrationName}`);
}
