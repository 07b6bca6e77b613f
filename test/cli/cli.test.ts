import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { node } from '../support/processes.js';
import { installedCommand, project } from '../support/project.js';

const ROUTES = `import { orion } from 'koa-orion';
import { show } from './show.js';
interface Stripped {
  lines: number;
}
enum Mode { On }
console.log('noise', Mode.On);
setInterval(() => {}, 1000);
export const routes = orion((app) => {
  app.use(function audit(ctx, next) { return next(); });
  app.get('posts/:postId', show, { helper: 'post', accept: 'json', constraints: { postId: /\\d+/ } });
  app.get('pages/:name', show);
  app.get('pages/about', show);
  app.subdomain('api', (api) => api.post('pages/:name', show, { contentType: 'json' }));
  app.get('a/very/long/path/that/goes/on/:and/on/:forever/without/any/end', show, { helper: 'aVeryLongHelperNameThatGoesOnAndOn' });
});`;
const SHOW = 'export function show(): string { return "ok"; }';
const ONE_ROUTE = "orion((app) => app.get('x', () => 'x', { helper: 'x' }))";

describe('the orion command', () => {
  let cwd;
  const orion = (...args) => node([installedCommand(), ...args], { cwd });

  before(() => {
    cwd = project({
      'routes.ts': ROUTES,
      'show.ts': SHOW,
      'default.js': `import orion from 'koa-orion'; export default ${ONE_ROUTE};`,
      'named.mjs': `import { orion } from 'koa-orion'; await 0; export const routes = ${ONE_ROUTE};`,
      'whole.cjs': `const { orion } = require('koa-orion'); module.exports = ${ONE_ROUTE};`,
      'named.cjs': `const { orion } = require('koa-orion'); exports.routes = ${ONE_ROUTE};`,
      'stuck.mjs': 'await new Promise(() => {});',
      'offline.mjs': `import { orion } from 'koa-orion'; Promise.reject(new Error('no database')); await new Promise(setImmediate); export default ${ONE_ROUTE};`,
      'none.ts': 'export const other = 1;',
      'broken.ts':
        "import { orion } from 'koa-orion';\nexport default orion((app) => app.get('x', 'no#such'));",
    });
  });

  it('lists routes within 100 columns, without colour or loss', async () => {
    const { status, stdout } = await orion('routes', 'routes.ts');
    expect(status).to.equal(0);
    expect(stdout).to.match(
      /^postPath +GET +\/posts\/:postId +show +routes\.ts:11\n +└ postId \/\\d\+\/; accept json; use audit$/m,
    );
    expect(stdout).to.include('/:forever/without/any/end').and.not.include('\x1b');
    for (const line of stdout.split('\n')) expect(line).to.have.length.at.most(100);
  });

  it('filters, and prints JSON that the app’s own output does not spoil', async () => {
    const { stdout } = await orion('routes', 'routes.ts', '--json', '--grep', 'PAGES');
    expect(JSON.parse(stdout).map(({ line, file }) => [line, file])).to.eql(
      [12, 13, 14].map((line) => [line, join(cwd, 'routes.ts')]),
    );
  });

  it('loads every kind of module', async () => {
    for (const file of ['default.js', 'named.mjs', 'whole.cjs', 'named.cjs', 'offline.mjs']) {
      expect(await orion('check', file), file).to.eql({
        status: 0,
        stdout: '1 route, 0 warnings.\n',
        stderr: '',
      });
    }
  });

  const explanations = [
    [['GET', '/posts/7.json'], 0, 'postId = "7"'],
    [
      ['get', '/posts/7', '-H', 'Accept: text/html'],
      1,
      'needs Accept application/json, got text/html',
    ],
    [['GET', '/posts/seven'], 1, 'postId must match /\\d+/'],
    [['GET', '/pages/about'], 0, 'hidden by routes.ts:12'],
    [['POST', '/pages/about'], 1, 'needs subdomain api, got none'],
    [['PUT', '/pages/about'], 1, '405 Method Not Allowed (Allow: GET, HEAD)'],
    [
      ['POST', 'http://api.example.com/pages/x', '-H', 'Content-Type: text/plain'],
      1,
      'needs Content-Type application/json, got text/plain',
    ],
    [['GET', '/Posts/7'], 1, 'needs /posts, got /Posts'],
  ];
  for (const [args, status, text] of explanations) {
    it(`explains: ${text}`, async () => {
      const result = await orion('explain', 'routes.ts', ...args);
      expect(result.stdout).to.include(text);
      expect(result.status).to.equal(status);
    });
  }

  it('checks, naming both routes', async () => {
    const { status, stdout } = await orion('check', 'routes.ts');
    expect(status).to.equal(1);
    expect(stdout).to.include(
      'GET /pages/about (routes.ts:13) is unreachable: it is hidden by GET /pages/:name (routes.ts:12)',
    );
  });

  it('writes types, and says when they are stale', async () => {
    const statusOf = async (...args) =>
      (await orion('types', ...args, '--out', 'out/helpers.d.ts')).status;
    expect([
      await statusOf('routes.ts', '--check'),
      await statusOf('routes.ts'),
      await statusOf('routes.ts', '--check'),
      await statusOf('default.js', '--check'),
    ]).to.eql([1, 0, 0, 1]);
    expect(readFileSync(join(cwd, 'out/helpers.d.ts'), 'utf8')).to.include(
      '/** `GET /posts/:postId` */',
    );
  });

  it('rewrites types when an imported file changes', async () => {
    const part = (name) =>
      `export const draw = (app: any) => app.get('x', () => 'x', { helper: '${name}' });`;
    const folder = project({
      'routes.ts':
        "import { orion } from 'koa-orion'; import { draw } from './parts/a.js'; export default orion(draw);",
      'parts/a.ts': part('first'),
    });
    const child = spawn(process.execPath, [installedCommand(), 'types', 'routes.ts', '--watch'], {
      cwd: folder,
    });
    defer(() => child.kill());
    const out = join(folder, 'orion-helpers.d.ts');
    const written = (name) =>
      until(() => existsSync(out) && readFileSync(out, 'utf8').includes(name));
    await written('firstPath');
    writeFileSync(join(folder, 'parts/a.ts'), part('second'));
    await written('secondPath');
    expect(child.exitCode).to.equal(null);
  });

  const mistakes = [
    [['routes', 'missing.ts'], 'There is no file missing.ts'],
    [['routes', 'none.ts'], 'none.ts exports no router'],
    [['check', 'broken.ts'], "get('x') at broken.ts:2: Unknown controller"],
    [['routes', 'stuck.mjs'], 'never finished loading'],
    [['rotes', 'routes.ts'], "Did you mean 'routes'?"],
    [['routes', 'routes.ts', '--jsno'], "Unknown option '--jsno'"],
    [['explain', 'routes.ts', 'GET'], 'Usage: orion explain'],
  ];
  for (const [args, text] of mistakes) {
    it(`exits 2 with one line: ${text}`, async () => {
      const { status, stdout, stderr } = await orion(...args);
      expect([status, stdout, stderr.split('\n').length]).to.eql([2, '', 2]);
      expect(stderr).to.include(text);
    });
  }

  it('has help', async () => {
    expect((await orion('--help')).stdout).to.match(/routes.*explain.*check.*types.*openapi/s);
    expect(await orion('types', '--help'))
      .to.include({ status: 0 })
      .and.have.property('stdout')
      .that.includes('--watch');
  });
});
