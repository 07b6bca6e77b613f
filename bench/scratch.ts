import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const PACKAGES = join(ROOT, 'node_modules');

let parent: string | undefined;

/** An empty folder that is removed when the benchmark exits. */
export function scratchFolder(): string {
  if (parent === undefined) {
    const created = (parent = mkdtempSync(join(tmpdir(), 'orion-bench-')));
    process.once('exit', () => rmSync(created, { recursive: true, force: true, maxRetries: 3 }));
    // By default, a signal ends the process without an `exit` event.
    process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));
  }
  return mkdtempSync(join(parent, 'part-'));
}

export function writeFiles(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A temporary project that can import this checkout's packages, and the Orion in the given folder. */
export function scratchProject(files: Readonly<Record<string, string>>, orion = ROOT): string {
  const folder = scratchFolder();
  const link = (target: string, name: string): void =>
    symlinkSync(target, join(folder, 'node_modules', name), 'junction');
  mkdirSync(join(folder, 'node_modules'));
  link(orion, 'koa-orion');
  for (const name of readdirSync(PACKAGES)) {
    if (!name.startsWith('.') && name !== 'koa-orion') link(join(PACKAGES, name), name);
  }
  writeFiles(folder, { 'package.json': '{ "type": "module" }', ...files });
  return folder;
}
