import { copyFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where .ci/check-package has installed the tarball and Bun, and none of the optional peers. */
export const INSTALLED = process.env.INSTALLED;
if (!INSTALLED) throw new Error('Run these checks through .ci/check-package.');

/** Copies a file from here to there, and gives its new path. */
export function install(name, as = name) {
  copyFileSync(new URL(name, import.meta.url), join(INSTALLED, as));
  return join(INSTALLED, as);
}
