import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect } from 'chai';
import { node, ORION, TSX } from '../support/processes.js';
import { COMPILERS, project, tsconfig } from '../support/project.js';

const PAGES = [
  'README.md',
  'examples/todo/README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (file) => readFileSync(file, 'utf8');

// The tutorial's samples import each other, so it has a test of its own.
const samples = Object.fromEntries(
  PAGES.filter((page) => page !== 'docs/tutorial.md').flatMap((page) =>
    [...read(page).matchAll(/```([jt]s)\n(.*?)```/gs)].map(([, language, code], at) => [
      `${basename(page, '.md')}-${at}.${language}`,
      `import assert from 'node:assert/strict';\n${code.replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepEqual($1, $2);')}`,
    ]),
  ),
);

describe('the docs', function () {
  this.timeout(60_000);

  it('have samples that compile', async () => {
    const { status, stdout } = await node([COMPILERS['TypeScript 7']], {
      cwd: project({ ...samples, 'tsconfig.json': tsconfig({ skipLibCheck: true }) }),
    });
    expect(status, stdout).to.equal(0);
  });

  it('have samples that do what their comments say', async () => {
    const cwd = project({ ...samples, 'run.mjs': read('test/docs/run-samples.mjs') });
    const { stdout, stderr } = await node([...TSX, 'run.mjs', ...Object.keys(samples)], { cwd });
    const code = Object.values(samples).join('');
    expect([stderr, Number(stdout)]).to.eql(['', code.match(/ → /g).length]);
    expect(code).not.to.include('// =>');
  });

  it('show what the command really prints', async () => {
    const [, command, output] = /```console\n\$ npx orion (.*?)\n(.*?)```/s.exec(
      read('docs/command.md'),
    );
    expect((await node([ORION, ...command.split(' ')])).stdout).to.equal(output);
  });

  it('link only to files and headings that exist', () => {
    for (const page of PAGES) {
      for (const [link, path, anchor] of read(page).matchAll(
        /\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g,
      )) {
        const file = path ? join(dirname(page), path) : page;
        expect(existsSync(file), `${page}: ${link}`).to.equal(true);
        if (!anchor) continue;
        const headings = read(file)
          .match(/(?<=^#+ ).*/gm)
          .map((text) => text.toLowerCase().replaceAll(' ', '-'));
        expect(headings, `${page}: ${link}`).to.include(anchor);
      }
    }
  });
});
