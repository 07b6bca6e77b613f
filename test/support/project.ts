import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

let root;
let packed;

/** The names of the files in the tarball. */
export function packedFiles() {
  install();
  return packed.files.map(({ path }) => path);
}

/** A user's project, outside the checkout, with the packed package in its node_modules. */
export function project(files) {
  install();
  const folder = mkdtempSync(join(root, 'app-'));
  for (const [name, content] of Object.entries({ 'package.json': '{"type":"module"}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function installedCommand() {
  install();
  return join(root, 'node_modules/koa-orion/dist/cli/main.js');
}

function install() {
  if (root) return;
  root = realpathSync(mkdtempSync(join(tmpdir(), 'orion-project-')));
  process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  const report = execFileSync(
    'npm',
    ['pack', '--json', '--ignore-scripts', '--pack-destination', root],
    { encoding: 'utf8', stdio: 'pipe' },
  );
  [packed] = Object.values(JSON.parse(report.slice(report.search(/^[[{]/m))));
  const home = join(root, 'node_modules/koa-orion');
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', join(root, packed.filename), '-C', home, '--strip-components=1']);
  // Linked and not downloaded, so that the tests need no network.
  for (const name of readdirSync('node_modules').filter((it) => !it.startsWith('.'))) {
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));
  }
}

export const COMPILERS = {
  'TypeScript 6': resolve('node_modules/typescript/bin/tsc'),
  'TypeScript 7': resolve('node_modules/typescript7/bin/tsc'),
};

export function tsconfig(compilerOptions = {}, rest = {}) {
  const base = {
    strict: true,
    noEmit: true,
    target: 'es2023',
    lib: ['es2024'],
    module: 'nodenext',
    types: ['node'],
  };
  return JSON.stringify({ compilerOptions: { ...base, ...compilerOptions }, ...rest });
}
