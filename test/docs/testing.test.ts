import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { node, TSX } from '../support/processes.js';
import { COMPILERS, installedCommand, project, tsconfig } from '../support/project.js';

const page = readFileSync('docs/testing.md', 'utf8');
const samples = [...page.matchAll(/```m?ts\n(\/\/ (\S+)\n.*?)```/gs)];
const files = Object.fromEntries(samples.map(([, code, name]) => [name, code]));

describe('the page on testing', function () {
  this.timeout(120_000);
  let cwd;

  before(async () => {
    cwd = project({ ...files, 'tsconfig.json': tsconfig({ skipLibCheck: true }) });
    const args = /^npx orion (.*)/m.exec(page)[1].split(' ');
    const { status, stderr } = await node([installedCommand(), ...args], { cwd });
    expect(status, stderr).to.equal(0);
  });

  it('has samples that compile', async () => {
    expect(await node([COMPILERS['TypeScript 7']], { cwd })).to.include({ status: 0, stdout: '' });
  });

  it('has tests that pass', async () => {
    const tests = Object.keys(files).filter((name) => name.endsWith('.test.ts'));
    const args = [...TSX, '--test-reporter=tap', '--test', ...tests];
    const { status, stdout } = await node(args, { cwd });
    expect(status, stdout).to.equal(0);
    expect(stdout).to.include(`# pass ${page.match(/^test\(/gm).length}\n`);
  });
});
