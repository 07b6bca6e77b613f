import { join, resolve } from 'node:path';
import { config } from 'dotenv';

// The first to set a name wins: the environment, then .env.<environment>.local, then .env.
const folders = [process.cwd(), import.meta.dirname];
const read = (name: string): Record<string, string> => {
  const processEnv = {};
  config({ path: folders.map((folder) => join(folder, name)), processEnv, quiet: true });
  return processEnv;
};

const shared = read('.env');
const environment = process.env.NODE_ENV ?? shared.NODE_ENV ?? 'development';
const values = { ...shared, ...read(`.env.${environment}.local`), ...process.env };

export const settings = {
  environment,
  port: Number(values.PORT || 3000),
  host: values.HOST || '127.0.0.1',
  databaseUrl: values.DATABASE_URL || undefined,
  dataDir: resolve(values.DATA_DIR || join(import.meta.dirname, '.data', environment)),
};
