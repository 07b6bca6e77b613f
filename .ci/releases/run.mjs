// Runs the tests of a release against today's build: node .ci/releases/run.mjs 1.1 [mocha arguments]
//
// They run in a folder that holds today's package, as packed for users, and the release's tests,
// examples and docs. The examples and docs are programs for that release, which must keep working.
//
// The release's file, such as 1.1.mjs, lists every exception, as `name: 'reason'`. A test's name is
// the titles of its suites and its own, joined by spaces. A `*` in a name stands for any text.
//
// - WRONG: tests that pinned a wrong result.
// - NOT_PUBLIC: tests of how the release was made. Today's suite has its own version of each.
// - PRIVATE_FILES: test files that import private modules, and so cannot be loaded.
// - edits: changes to a public test that relies on something that was never promised.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [release, ...mochaArguments] = process.argv.slice(2);
if (!/^\d+\.\d+$/.test(release) || !existsSync(join(import.meta.dirname, `${release}.mjs`))) {
  throw new Error(`The first argument must be a release, such as 1.1. Got ${release}.`);
}
const { COMMIT, PRIVATE_FILES, edits } = await import(`./${release}.mjs`);

const FROM_RELEASE = ['test', 'examples', 'docs', 'README.md', '.mocharc.yml', 'tsconfig.json'];

const work = mkdtempSync(join(tmpdir(), `orion-${release}-`));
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
run('git', 'archive', '--output', join(work, 'release.tar'), COMMIT, ...FROM_RELEASE);
run('tar', '-xf', join(work, 'release.tar'), '-C', folder);
symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));

// The tests pack this folder again, and there is no source here to build from.
edit('package.json', (text) => JSON.stringify({ ...JSON.parse(text), scripts: {} }));

for (const { file, from, to } of edits(JSON.parse(readFileSync('package.json', 'utf8')))) {
  edit(file, (text) => {
    if (!text.includes(from)) throw new Error(`${file} of release ${release} has no ${from}`);
    return text.replaceAll(from, to);
  });
}

for (const [file, reason] of Object.entries(PRIVATE_FILES)) {
  rmSync(join(folder, file));
  console.log(`  Skipped: ${file} (${reason})`);
}

const hooks = join(import.meta.dirname, 'hooks.mjs');
const { status } = spawnSync('npx', ['mocha', '--require', hooks, ...mochaArguments], {
  env: { ...process.env, ORION_RELEASE: release },
  cwd: folder,
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
