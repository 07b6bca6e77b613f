import { dirname, join, resolve } from 'node:path';
import { declarationsOf } from './declarations.js';
import { update } from './generated.js';
import type { App } from './load.js';
import type { Flags, Outcome } from './usage.js';

export function writeTypes({ file, internals }: App, { out, check }: Flags): Outcome {
  // Not `routes.d.ts`: TypeScript ignores that beside a `routes.ts`.
  const path = resolve(out ?? join(dirname(file), 'orion-helpers.d.ts'));
  return update(path, declarationsOf(internals.namedRoutes), 'types', check);
}
