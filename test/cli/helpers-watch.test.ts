import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { node } from '../support/processes.js';
import { installedCommand, project } from '../support/project.js';

const APP = `import { orion } from 'koa-orion';
import { draw } from './parts/draw.js';
export default orion(draw);`;
const part = (name) =>
  `export const draw = (app) => app.get('x', () => '', { helper: '${name}' });`;

describe('orion helpers --watch', function () {
  this.timeout(120_000);

  function watch(files) {
    const cwd = project({ 'app.js': APP, 'parts/draw.js': part('first'), ...files });
    const args = [installedCommand(), 'helpers', 'app.js', '-o'];
    const child = spawn(process.execPath, [...args, 'links.mjs', '--watch'], { cwd });
    defer(() => child.kill());
    let printed = '';
    child.stdout.on('data', (chunk) => (printed += chunk));
    const reports = () => printed.split('\n').filter((line) => line.includes('links.mjs'));
    return { cwd, args, reports };
  }

  it('prints once at the start and once for each change', async () => {
    const { cwd, args, reports } = watch();
    // Two runs of our own give a needless run the time to print, however slow the machine is.
    const waitForRuns = async () => {
      for (let run = 0; run < 2; run++) await node([...args, 'other.mjs', '--check'], { cwd });
    };
    await until(() => reports().length > 0);
    await waitForRuns();
    writeFileSync(join(cwd, 'parts/draw.js'), part('second'));
    await until(() => reports().length > 1);
    await waitForRuns();
    expect(reports()).to.eql(['Wrote links.mjs.', 'Wrote links.mjs.']);
  });

  it('sees a change that was made before the file’s folder was watched', async () => {
    const edit = `import { writeFileSync } from 'node:fs';
      if (String(draw).includes('first')) writeFileSync('parts/draw.js', ${JSON.stringify(part('second'))});`;
    const out = join(watch({ 'app.js': `${APP}\n${edit}` }).cwd, 'links.mjs');
    await until(() => existsSync(out) && readFileSync(out, 'utf8').includes('secondPath'));
  });
});
