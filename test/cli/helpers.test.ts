import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { build } from 'esbuild';
import { check } from 'prettier';
import { defer } from '../support/cleanup.js';
import { node } from '../support/processes.js';
import { COMPILERS, installedCommand, project, tsconfig } from '../support/project.js';

const ROUTES = `import { orion } from 'koa-orion';
const controllers = { VaultController: { unlock() {} } };
const ok = () => '';
export const routes = orion((app) => {
  app.get('posts/backstage', 'vault#unlock', { helper: 'curtain' });
  app.get('posts/redeem', ok, { helper: 'voucherPost', signed: true });
  app.get('posts/era-:epoch', ok, { constraints: { epoch: /jurassic|\\d+/ }, format: 'fossil' });
  app.get('posts/by-:colour', ok, { constraints: { colour: ['mauve'] } });
  app.get('posts/no-:oddity', ok, { constraints: { oddity: (it) => it === 'quokka' } });
  app.get('posts/:id', ok, { helper: 'post', defaults: { role: 'janitor' } });
  app.scope('{/:locale}', { keep: 'locale', constraints: { locale: ['de', 'fr'] } }, (s) =>
    s.get('news/:id', ok, { helper: 'news', constraints: { id: (id) => id < 10 } }));
  app.get('2fa', ok, { helper: '2fa' });
  app.ws('chat', ok, { helper: 'chat' });
  app.direct('postManual', () => 'https://handbook.test');
}, { controllers, keys: ['sesame'.repeat(6)], origin: process.env.SITE });`;

const USE = `import { configure, newsPath, postUrl, '2faPath' as twoFactorPath } from './routes.mjs';
import { postPath } from './plain.js';
configure({ prefix: '/in', params: { locale: 'de' } });
export const links: string[] = [newsPath(1, { locale: null }), postUrl(1), twoFactorPath(), postPath(1)];
// @ts-expect-error a missing param
postPath();
// @ts-expect-error a wrong setting
configure({ locale: 'de' });
// @ts-expect-error a signed helper
import { voucherPostPath } from './routes.mjs';
// @ts-expect-error left out by --only
import { chatUrl } from './plain.js';`;

describe('orion helpers', function () {
  this.timeout(120_000);
  let cwd, everything;
  const run = (flags, env) =>
    node([installedCommand(), 'helpers', 'app.js', ...flags.split(' ').filter(Boolean)], {
      cwd,
      env: { ...process.env, ...env },
    });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  let loads = 0;
  const load = (name) => import(`${pathToFileURL(join(cwd, name))}?${loads++}`);

  before(async () => {
    cwd = project({ 'app.js': ROUTES, 'typed.ts': '' });
    everything = await run('--out out/routes.mjs');
    await run('--out out/plain.js --only *POST*');
  });

  it('writes every helper that a browser can have, and names the others', async () => {
    const names = ['2fa', 'chat', 'curtain', 'news', 'post'];
    expect(Object.keys(await load('out/routes.mjs'))).to.have.members([
      'configure',
      ...names.flatMap((name) => [`${name}Path`, `${name}Url`]),
    ]);
    expect(everything.stdout.trim().split('\n')).to.eql([
      'Wrote out/routes.mjs.',
      'Wrote out/routes.d.mts.',
      'Left out, as only the server can sign: voucherPostPath, voucherPostUrl.',
      "Left out, as they are the app's own functions: postManualUrl.",
      'Written without their predicate constraints: newsPath, newsUrl.',
    ]);
  });

  it('takes several globs, on names with or without their ending', async () => {
    await run('--out some.mjs --only {chat,curtain}url --only n?[v-x]s');
    expect(Object.keys(await load('some.mjs')).join()).to.equal(
      'chatUrl,configure,curtainUrl,newsPath,newsUrl',
    );
  });

  it('steers round the other routes, without a word of them', async () => {
    const { postPath } = await load('out/plain.js');
    const ids = ['backstage', 'redeem', 'era-jurassic', 'era-x', 'by-mauve', 'by-red', 'no-quokka'];
    expect(ids.map((id) => postPath(id).replace('/posts/', ''))).to.eql([
      '%62ackstage',
      '%72edeem',
      'era%2Djurassic',
      'era-x',
      'by%2Dmauve',
      'by-red',
      'no%2Dquokka',
    ]);
    const secrets =
      `backstage vault unlock curtain redeem voucher epoch jurassic fossil colour mauve
      oddity quokka janitor news chat manual handbook sesame app.js ${cwd}`.split(/\s+/);
    const written = (read('out/plain.js') + read('out/plain.d.ts')).toLowerCase();
    expect(secrets.filter((it) => written.includes(it.toLowerCase()))).to.eql([]);
    expect(read('out/plain.js')).not.to.match(/\b(?:import|require)\b/);
  });

  it('takes the prefix and kept params from configure', async () => {
    const { configure, newsPath } = await load('out/routes.mjs');
    configure({ prefix: '/in/', params: { locale: 'de' } });
    expect([newsPath(1), newsPath(1, { locale: null })]).to.eql(['/in/de/news/1', '/in/news/1']);
    configure({ params: undefined });
    const slips = [{ prefix: '//a.test' }, { origin: 'a.test' }, { params: 'de' }, { locale: 1 }];
    for (const slip of slips) {
      expect(() => configure({ prefix: '/x', ...slip })).to.throw(TypeError, Object.keys(slip)[0]);
    }
    expect(newsPath(1)).to.equal('/in/news/1');
  });

  it('starts a URL from configure, else the origin option, else the page', async () => {
    await run('--out site.mjs', { SITE: 'https://site.test/in' });
    const [plain, site] = [await load('out/routes.mjs'), await load('site.mjs')];
    expect(() => plain.postUrl(1)).to.throw('postUrl() needs an origin outside a page');
    globalThis.location = new URL('https://page.test:8443/a/b');
    defer(() => delete globalThis.location);
    expect(plain.chatUrl()).to.equal('wss://page.test:8443/chat');
    expect(site.postUrl(1)).to.equal('https://site.test/in/posts/1');
    site.configure({ origin: 'http://other.test' });
    expect(site.postUrl(1)).to.equal('http://other.test/posts/1');
  });

  it('checks both files, and changes neither', async () => {
    expect((await run('--out new.mjs --check')).status).to.equal(1);
    expect(existsSync(join(cwd, 'new.mjs'))).to.equal(false);
    await run('--out new.mjs');
    expect((await run('--out new.mjs --check')).status).to.equal(0);
    writeFileSync(join(cwd, 'new.d.mts'), `${read('new.d.mts')} `);
    const { status, stdout } = await run('--out new.mjs --check');
    expect([status, stdout.split('\n')[1]]).to.eql([
      1,
      'new.d.mts is out of date. Run orion helpers.',
    ]);
  });

  for (const [flags, message] of Object.entries({
    '': 'Name a .mjs or .js file',
    '--out x.cjs': 'Name a .mjs or .js file',
    '--out app.js': 'app.js was not written by orion helpers',
    '--out typed.js': 'would be taken for typed.ts',
    '--out x.mjs --only post --only chatUlr': "'chatUlr' matches no helper. Did you mean",
    '--out x.mjs --only voucher*': 'only the server can sign',
  })) {
    it(`refuses ${flags || 'no flags'}`, async () => {
      const { status, stderr } = await run(flags);
      expect(stderr).to.include(message);
      expect([status, existsSync(join(cwd, 'x.mjs')), read('app.js')]).to.eql([2, false, ROUTES]);
    });
  }

  it('writes types that compile with nothing installed', async () => {
    const alone = mkdtempSync(join(tmpdir(), 'orion-alone-'));
    defer(() => rmSync(alone, { recursive: true }));
    await cp(join(cwd, 'out'), alone, { recursive: true });
    writeFileSync(join(alone, 'package.json'), '{"type":"module"}');
    writeFileSync(join(alone, 'tsconfig.json'), tsconfig({ types: [] }));
    writeFileSync(join(alone, 'use.ts'), USE);
    for (const tsc of Object.values(COMPILERS)) {
      const { status, stdout } = await node([tsc], { cwd: alone });
      expect(status, stdout).to.equal(0);
    }
  });

  it('writes what Prettier leaves alone', async () => {
    for (const filepath of ['out/routes.mjs', 'out/routes.d.mts']) {
      expect(await check(read(filepath), { filepath }), filepath).to.equal(true);
    }
  });

  it('lets a bundler drop the helpers that go unused', async () => {
    const stdin = { contents: "export { chatPath } from './out/routes.mjs';", resolveDir: cwd };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, format: 'esm' });
    expect(outputFiles[0].text)
      .to.include('"/chat"')
      .and.not.match(/posts|news|moveToHost/);
  });
});
