import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const pending = [];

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
