import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { install, INSTALLED } from './folder.js';
import { servesTheApp } from './serves.js';

// Without its install script, the package `bun` leaves the binary in the one for this platform.
const platforms = join(INSTALLED, 'node_modules/@oven');
const runtime = join(platforms, readdirSync(platforms).sort()[0], 'bin/bun');

describe('on Bun, the app', () => {
  servesTheApp(() => [['--no-install', install('app.mjs')], { runtime, cwd: INSTALLED }]);
});
