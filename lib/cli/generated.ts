import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { shortPath } from '../base/source-location.js';
import type { CommandName, Outcome } from './usage.js';

/** Updates a generated file. With `check`, it only reports whether the file is up to date. */
export function update(
  path: string,
  wanted: string,
  command: CommandName,
  check: boolean | undefined,
): Outcome {
  const current = contentOf(path);
  if (current === wanted) return { text: `${shortPath(path)} is up to date.`, status: 0 };
  if (check) {
    const state = current === undefined ? 'missing' : 'out of date';
    return { text: `${shortPath(path)} is ${state}. Run orion ${command}.`, status: 1 };
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, wanted);
  return { text: `Wrote ${shortPath(path)}.`, status: 0 };
}

export function contentOf(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
}
