import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { defer } from '../support/cleanup.js';
import { node } from '../support/processes.js';

const APP = `
import Koa from 'koa';
import { endpoint, HttpError, orion, renderErrors, view } from 'koa-orion';

class UserNotFound extends HttpError.of(404) {
  static name = 'UserNotFound';
}
const routes = orion((app) => {
  app.get('plain', () => { throw new HttpError(); });
  app.get('coded', () => { throw new (HttpError.of(409))(); });
  app.get('named', () => { throw new UserNotFound(); });
  app.get('declared', endpoint({ errors: { SoldOut: 410 }, call: ({ errors }) => { throw new errors.SoldOut(); } }));
  app.get('mistake', () => view({}));
});
const app = new Koa().on('error', () => {}).use(renderErrors({ verbose: true })).use(routes);
const server = app.listen(0, '127.0.0.1', async () => {
  const pages = [];
  for (const path of ['plain', 'coded', 'named', 'declared', 'mistake', 'namde']) {
    const url = 'http://127.0.0.1:' + server.address().port + '/' + path;
    pages.push(await (await fetch(url, { headers: { accept: 'text/html' } })).text());
  }
  console.log(JSON.stringify(pages));
  server.close();
  server.closeAllConnections();
});`;

const BANNER =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

describe('error pages, in a minified bundle', () => {
  for (const [format, name, js] of [
    ['cjs', 'app.cjs', ''],
    ['esm', 'app.mjs', BANNER],
  ]) {
    it(`keep their names, as ${format}`, async () => {
      const cwd = mkdtempSync(join(tmpdir(), 'orion-bundle-'));
      defer(() => rmSync(cwd, { recursive: true }));
      await build({
        stdin: { contents: APP, resolveDir: process.cwd() },
        outfile: join(cwd, name),
        bundle: true,
        minify: true,
        platform: 'node',
        logLevel: 'error',
        format,
        banner: { js },
      });
      const { stdout, stderr } = await node([name], { cwd });
      expect(stdout, stderr).not.to.equal('');
      const pages = JSON.parse(stdout);
      expect(pages.map((page) => [...page.matchAll(/<h[12]>(.*?)</g)].at(-1)[1])).to.eql([
        'Internal Server Error',
        'Conflict',
        'User Not Found',
        'Sold Out',
        'OrionError',
        'Nearest routes',
      ]);
      expect(stdout).to.have.length.below(100_000);
    });
  }
});
