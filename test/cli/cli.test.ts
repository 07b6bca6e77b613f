import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { node, ORION } from '../support/processes.js';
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
const AWKWARD = `import { orion } from 'koa-orion';
const named = (name) => Object.defineProperty(() => 'ok', 'name', { value: name });
export default orion((app) => {
  app.get('short', named('show'), { helper: 'short', meta: { role: 'admin', limit: 10n, on: /x/ } });
  app.get('記事/:id', named('記事を表示'), { helper: 'article' });
  app.get('🚀/cafe\u0301', named('launch'));
  app.get('segment/'.repeat(40) + 'end', named('t'.repeat(250)), { helper: 'h'.repeat(90) });
  app.get('長'.repeat(120), named('two\\nlines'), { meta: { note: 'n'.repeat(300) } });
});`;
const plainRouter = (from, exports) => `import Router from '${from}';
import { orion } from 'koa-orion';
const pass = (ctx, next) => next();
const users = new Router().use(function audit() {}).param('id', pass);
users.get('user', '/users/:id', function signedIn() {}, function show() {});
const router = new Router({ host: 'a.test' }).use('/api', users.routes()).all(/^\\/old/, pass);
router.use('/new', ${ONE_ROUTE});
${exports};`;

/** The text with one character for each column of a terminal. */
const onScreen = (text) => text.replaceAll('\u0301', '').replace(/[記事を表示長🚀]/gu, '##');

/** Reads a table by position alone, so a cell that is out of line comes back in pieces. */
function cellsByColumn(table) {
  const [headings, ...lines] = onScreen(table).split('\n').slice(0, -3);
  const starts = [...headings.matchAll(/\w+/g)].map(({ index }) => index);
  const columns = starts.map(() => '');
  let notes = '';
  for (const line of lines) {
    const indent = line.search(/\S/);
    if (line[starts[2]] === '└' || indent === starts[2] + 2) {
      notes += line.slice(starts[2] + 2);
      continue;
    }
    for (const { 0: cell, index } of line.matchAll(/\S+( \S+)*/g)) {
      expect(starts, line).to.include(index);
      columns[starts.indexOf(index)] += cell;
    }
  }
  return [...columns, notes].map((text) => text.replaceAll(' ', ''));
}

describe('the orion command', () => {
  let cwd;
  const within = (COLUMNS) => ({ cwd, env: { ...process.env, COLUMNS } });
  const orion = (...args) => node([installedCommand(), ...args], within(''));

  before(() => {
    cwd = project({
      'routes.ts': ROUTES,
      'show.ts': SHOW,
      'default.js': `import orion from 'koa-orion'; export default ${ONE_ROUTE};`,
      'named.mjs': `import { orion } from 'koa-orion'; await 0; export const routes = ${ONE_ROUTE};`,
      'whole.cjs': `const { orion } = require('koa-orion'); module.exports = ${ONE_ROUTE};`,
      'named.cjs': `const { orion } = require('koa-orion'); exports.routes = ${ONE_ROUTE};`,
      'awkward.js': AWKWARD,
      'plain.ts': plainRouter('@koa/router', 'export default router'),
      'plain.mjs': plainRouter('@koa/router', 'export const routes = router.routes()'),
      'indexed.ts': plainRouter('koa-orion/router', 'export default router.routes()'),
      'indexed.mjs': plainRouter('koa-orion/router', 'export { router }'),
      'indexed.cjs': "module.exports = new (require('koa-orion/router'))().put('/x', () => {});",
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

  for (const room of [80, 200]) {
    for (const file of ['awkward.js', resolve('examples/blog/routes.ts')]) {
      it(`lines up ${file.split(/[/\\]/).slice(-2).join('/')} in ${room} columns, and cuts nothing`, async () => {
        const command = file === 'awkward.js' ? installedCommand() : ORION;
        const list = async (...flags) =>
          (await node([command, 'routes', file, ...flags], within(String(room)))).stdout;
        const [table, records] = [await list(), JSON.parse(await list('--json'))];
        for (const line of onScreen(table).split('\n')) expect(line).to.have.length.at.most(room);

        const all = (cellOf) => onScreen(records.map(cellOf).join('')).replace(/\s/g, '');
        const columns = cellsByColumn(table);
        expect([columns[0], columns[2], columns[3]]).to.eql([
          all(({ helper }) => (helper ? `${helper}Path` : '')),
          all(({ path }) => path),
          all(({ target }) => target),
        ]);
        expect(columns[4].match(/\.[jt]s:\d+/g)).to.have.length(records.length);
        expect(columns).to.have.length(room === 80 ? 5 : 6);
      });
    }
  }

  it('shows meta under its route, in the table and in JSON', async () => {
    const list = async (...flags) => (await orion('routes', 'awkward.js', ...flags)).stdout;
    expect(await list('--grep', 'admin')).to.match(
      /\/short .*\n +└ meta role: 'admin', limit: 10n, on: \/x\/\n\n1 route\n$/,
    );
    expect(cellsByColumn(await list()).at(-1)).to.include(`note:'${'n'.repeat(300)}'`);
    expect(JSON.parse(await list('--json'))[0].meta).to.eql({
      role: 'admin',
      limit: '10',
      on: '/x/',
    });
  });

  for (const file of ['plain.ts', 'plain.mjs', 'indexed.ts', 'indexed.mjs']) {
    it(`lists the @koa/router of ${file}`, async () => {
      const { stdout } = await orion('routes', file);
      expect(stdout.split('\n').map((line) => line.trim().replace(/ {2,}/g, ' | '))).to.eql([
        'Name | Method | Path | Target | Source',
        'USE | /api | audit',
        '└ host a.test',
        'user | GET | /api/users/:id | show',
        '└ host a.test; use param(id), signedIn',
        'ALL | /^\\/old/ | pass',
        '└ host a.test',
        `xPath | GET | /new/x | (anonymous) | ${file}:7`,
        '└ host a.test',
        '',
        '3 routes',
        '',
      ]);
    });
  }

  it('filters a @koa/router, and gives it as JSON', async () => {
    const { stdout } = await orion('routes', 'plain.ts', '--json', '--grep', 'SIGNED');
    expect(JSON.parse(stdout)).to.eql([
      {
        kind: 'http',
        methods: ['GET'],
        path: '/api/users/:id',
        params: ['id'],
        helper: 'user',
        target: 'show',
        constraints: ['host a.test'],
        middleware: ['param(id)', 'signedIn'],
        file: null,
        line: null,
      },
    ]);
    expect((await orion('routes', 'indexed.cjs')).stdout).to.match(/Target\n +PUT +\/x /);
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

  it('says that the other commands need orion()', async () => {
    for (const [name, ...rest] of [['check'], ['types'], ['openapi'], ['explain', 'GET', '/']]) {
      expect(await orion(name, 'plain.ts', ...rest), name).to.eql({
        status: 2,
        stdout: '',
        stderr:
          "orion: plain.ts exports a plain @koa/router, which only 'orion routes' reads. " +
          'This command needs what orion() returns.\n',
      });
    }
  });

  it('has help', async () => {
    expect((await orion('--help')).stdout).to.match(/routes.*explain.*check.*types.*openapi/s);
    expect(await orion('types', '--help'))
      .to.include({ status: 0 })
      .and.have.property('stdout')
      .that.includes('--watch');
  });
});
