import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT, scratchProject } from './scratch.js';

const SOURCE = join(ROOT, 'bench');
const workers = new Map<string, string>();

function compile(orion: string): string {
  const folder = scratchProject({}, orion);
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
  buildSync({
    entryPoints: files.filter((file) => file.endsWith('.ts')).map((file) => join(SOURCE, file)),
    outdir: folder,
    target: 'es2023',
  });
  cpSync(join(SOURCE, 'jobs/public'), join(folder, 'jobs/public'), { recursive: true });
  return join(folder, 'worker.js');
}

/**
 * The path of worker.ts as JavaScript, in a project that imports the Orion in the given folder.
 * Contenders run without a TypeScript loader, which would add to their memory and their profiles.
 */
export function compiledWorker(orion: string): string {
  if (!workers.has(orion)) workers.set(orion, compile(orion));
  return workers.get(orion)!;
}
