import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from './cleanup.js';

/** More than is held in memory. */
export const LARGE = 300_000;

/** A folder of these files: `{ name: content }`, or names, and then each holds its own. */
export function folderOf(...files) {
  const root = scratchFolder();
  const entries = files.flatMap((it) => (typeof it === 'string' ? [[it, it]] : Object.entries(it)));
  for (const [name, content] of entries) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** Text in which no stretch is repeated, so that a wrong offset shows. */
export function counting(size) {
  return Array.from({ length: size / 2 + 1 }, (_, at) => `${at},`)
    .join('')
    .slice(0, size);
}

/** A file is not held until the clock tick in which it was written is over. */
export const settled = () => sleep(60);
