// Runs the tests of release 1.0 against today's build. Arguments go to mocha.
//
// They run in a folder that holds today's package, as packed for users, and the release's tests,
// examples and docs: the last two are programs written against 1.0, which must keep working.
// exceptions.mjs lists every way in which the run differs from that of the release.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { edits } from './1.0.mjs';

const RELEASE = '8c015011640d8526785ab98a7cc17220989eba63';
const FROM_RELEASE = ['test', 'examples', 'docs', 'README.md', '.mocharc.yml', 'tsconfig.json'];

const work = mkdtempSync(join(tmpdir(), 'orion-1.0-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true }));
const folder = join(work, 'package');
const run = (command, ...args) =>
  execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });

function edit(file, change) {
  writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
}

run('npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', work);
run('tar', '-xzf', join(work, readdirSync(work)[0]), '-C', work);
// A shallow clone lacks the release: `git fetch --unshallow` brings it.
run('git', 'archive', '--output', join(work, 'release.tar'), RELEASE, ...FROM_RELEASE);
run('tar', '-xf', join(work, 'release.tar'), '-C', folder);
symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));

// The tests pack this folder again, and there is no source here to build from.
edit('package.json', (text) => JSON.stringify({ ...JSON.parse(text), scripts: {} }));

for (const { file, from, to } of edits(JSON.parse(readFileSync('package.json', 'utf8')))) {
  edit(file, (text) => {
    if (!text.includes(from)) throw new Error(`${file} of release 1.0 has no ${from}`);
    return text.replaceAll(from, to);
  });
}

const hooks = join(import.meta.dirname, 'hooks.mjs');
const { status } = spawnSync('npx', ['mocha', '--require', hooks, ...process.argv.slice(2)], {
  cwd: folder,
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
