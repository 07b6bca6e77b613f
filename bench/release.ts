import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { flags, refuse } from './flags.js';
import { PACKAGES, ROOT, scratchFolder } from './scratch.js';

/** The name of the contender that `--against` adds, in an array that is empty without the flag. */
export const EARLIER = flags.against === undefined ? [] : [`Orion at ${flags.against}`];

const BUNDLER = 'scripts/bundle.mjs';

let built: string | undefined;

function build(ref: string): string {
  const folder = scratchFolder();
  const archive = join(folder, 'source.tar');
  try {
    execFileSync('git', ['archive', '--output', archive, '--end-of-options', ref], { cwd: ROOT });
  } catch {
    refuse(`--against takes a commit of this repository; not "${ref}"`);
  }
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(PACKAGES, join(folder, 'node_modules'), 'junction');
  const run = (...args: string[]): unknown =>
    execFileSync(process.execPath, args, { cwd: folder, stdio: 'inherit' });
  run(join(PACKAGES, 'typescript/bin/tsc'), '--noCheck');
  // Releases before 1.2 have no bundle.
  if (existsSync(join(folder, BUNDLER))) run(BUNDLER);
  return folder;
}

/** The folder of the Orion that a contender uses, and the name of the app that it runs. */
export function locate(name: string): { root: string; name: string } {
  if (!EARLIER.includes(name)) return { root: ROOT, name };
  return { root: (built ??= build(flags.against!)), name: 'Orion' };
}
