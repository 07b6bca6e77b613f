import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { node } from '../support/processes.js';
import { COMPILERS, installedCommand, project, tsconfig } from '../support/project.js';

const routesWith = (field) => `
  import { endpoint, orion } from 'koa-orion';
  import { z } from 'zod';
  const show = endpoint({ returns: z.object({ ${field}: z.string() }), call: () => ({ ${field}: 'Hi' }) });
  export default orion((app) => app.get('posts/:id', show));`;

const ARGS = ['client', 'routes.ts', '--out', 'web/api.mjs'];

describe('orion client', function () {
  this.timeout(120_000);

  it('makes --check and then the front end fail when a field is renamed', async () => {
    const cwd = project({
      'routes.ts': routesWith('title'),
      'web/tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], types: [] }),
      'web/main.ts': `
        import { createClient } from './api.mjs';
        document.title = (await createClient().posts.show.orThrow({ path: { id: 1 } })).title;`,
    });
    const orion = (...flags) => node([installedCommand(), ...ARGS, ...flags], { cwd });
    const compile = () => node([COMPILERS['TypeScript 7'], '-p', 'web'], { cwd });
    expect(await orion()).to.include({
      status: 0,
      stdout: 'Wrote web/api.mjs.\nWrote web/api.d.mts.\n',
    });
    expect(await orion('--check')).to.include({ status: 0 });
    expect(await compile()).to.include({ status: 0 });

    writeFileSync(join(cwd, 'routes.ts'), routesWith('headline'));
    const check = await orion('--check');
    expect(check.status).to.equal(1);
    expect(check.stdout).to.include('web/api.d.mts is out of date. Run orion client.');
    await orion();
    expect((await compile()).stdout).to.include("Property 'title' does not exist");
  });

  it('does not write over a file of the app', async () => {
    const cwd = project({ 'routes.ts': routesWith('title'), 'web/api.mjs': 'export {};' });
    const { status, stderr } = await node([installedCommand(), ...ARGS], { cwd });
    expect(status).to.equal(2);
    expect(stderr).to.include('web/api.mjs was not written by orion client');
  });

  it('writes again with --watch', async () => {
    const cwd = project({ 'routes.ts': routesWith('title') });
    const child = spawn(process.execPath, [installedCommand(), ...ARGS, '--watch'], {
      cwd,
      stdio: 'ignore',
    });
    defer(() => child.kill());
    const types = join(cwd, 'web/api.d.mts');
    const has = (text) => () => existsSync(types) && readFileSync(types, 'utf8').includes(text);
    await until(has('{ title: string }'), 'the first client', 60_000);
    writeFileSync(join(cwd, 'routes.ts'), routesWith('headline'));
    await until(has('{ headline: string }'), 'the second client', 60_000);
  });
});
