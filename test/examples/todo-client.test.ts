import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, ORION } from '../support/processes.js';
import { COMPILERS, installedCommand, project } from '../support/project.js';

const GENERATE = /^npm run orion -- (client .*)/m
  .exec(readFileSync('examples/todo/README.md', 'utf8'))[1]
  .split(' ');
const COMPILE = [COMPILERS['TypeScript 7'], '-p', 'examples/todo/public'];

describe('the Todo example’s web page', function () {
  this.timeout(120_000);

  it('has an up-to-date client', async () => {
    const { status, stdout } = await node([ORION, ...GENERATE, '--check']);
    expect(status, stdout).to.equal(0);
  });

  it('compiles against that client', async () => {
    expect(await node(COMPILE)).to.include({ status: 0, stdout: '' });
  });

  it('fails both checks when a field is renamed on the server', async () => {
    const cwd = project({});
    const filter = (path) => !path.endsWith('.data');
    cpSync('examples', join(cwd, 'examples'), { recursive: true, filter });
    const orion = (...flags) => node([installedCommand(), ...GENERATE, ...flags], { cwd });
    const view = join(cwd, 'examples/todo/views/item.ts');
    writeFileSync(view, readFileSync(view, 'utf8').replaceAll('completed:', 'done:'));

    expect(await orion('--check')).to.include({ status: 1 });
    expect(await orion()).to.include({ status: 0 });
    const { stdout } = await node(COMPILE, { cwd });
    expect(stdout).to.match(/app\.js.*Property 'completed' does not exist/);
  });
});
