import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Shared, as mocha loads some files by require and others by import, each with a copy of this module.
const pending = (globalThis[Symbol.for('orion.test.pending')] ??= []);

/** Runs when the current test ends, the latest first. */
export function defer(work) {
  pending.push(work);
}

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'orion-')));
  defer(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const mochaHooks = {
  async afterEach() {
    while (pending.length > 0) await pending.pop()();
  },
};
