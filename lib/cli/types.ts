import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { shortPath } from '../base/source-location.js';
import { declarationsOf } from './declarations.js';
import type { App } from './load.js';
import type { Flags, Outcome } from './usage.js';

export function writeTypes({ file, internals }: App, { out, check }: Flags): Outcome {
  // Not `routes.d.ts`: TypeScript ignores that beside a `routes.ts`.
  const path = resolve(out ?? join(dirname(file), 'orion-helpers.d.ts'));
  const wanted = declarationsOf(internals.namedRoutes);
  const current = existsSync(path)
    ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n')
    : undefined;
  if (current === wanted) return { text: `${shortPath(path)} is up to date.`, status: 0 };
  if (check) {
    return {
      text: `${shortPath(path)} is ${current === undefined ? 'missing' : 'out of date'}. Run orion types.`,
      status: 1,
    };
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, wanted);
  return { text: `Wrote ${shortPath(path)}.`, status: 0 };
}
