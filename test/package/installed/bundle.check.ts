import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { folderOf } from '../../support/files.js';
import { install, INSTALLED } from './folder.js';
import { servesTheApp } from './serves.js';

const OPTIONS = {
  bundle: true,
  minify: true,
  platform: 'node',
  write: false,
  metafile: true,
} as const;
const BANNER = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;
const FORMS = {
  'app.cjs': { format: 'cjs' },
  'app.mjs': { format: 'esm', banner: { js: BANNER } },
} as const;

for (const [name, form] of Object.entries(FORMS)) {
  describe(`minified as ${form.format} and alone in a folder, the app`, () => {
    let bundle;
    before(async () => {
      bundle = await build({ ...OPTIONS, ...form, entryPoints: [install('app.mjs')] });
    });

    it('builds without the optional peers, and without a warning', () => {
      for (const peer of ['express', 'koa-websocket']) {
        expect(existsSync(join(INSTALLED, 'node_modules', peer)), peer).to.equal(false);
      }
      expect(bundle.warnings).to.eql([]);
    });

    servesTheApp(() => [[name], { cwd: folderOf({ [name]: bundle.outputFiles[0].text }) }]);
  });
}

describe('the bundle of an app that only routes', () => {
  const bundleOf = (contents) => build({ ...OPTIONS, stdin: { contents, resolveDir: INSTALLED } });
  const sizeOf = ({ outputFiles }) => outputFiles[0].contents.length;
  const KOA = `import Koa from 'koa'; const app = new Koa();`;
  const ORION = `${KOA} import { orion } from 'koa-orion'; app.use(orion((app) => app.root(() => 'ok')));`;

  it("is at most 500 kB larger than Koa's own", async () => {
    const [koa, orion] = [sizeOf(await bundleOf(KOA)), sizeOf(await bundleOf(ORION))];
    console.log(`Koa bundles to ${koa} bytes, and with Orion to ${orion}.`);
    expect(orion - koa).to.be.at.most(500_000);
  });

  it('has nothing of the command, Express or OpenAPI', async () => {
    const { inputs, outputs } = (await bundleOf(ORION)).metafile;
    const external = Object.values(outputs).flatMap(({ imports }) =>
      imports.map(({ path }) => path),
    );
    const unwanted = /\b(jiti|express|iconv-lite|cli|tools\/openapi)\b/;
    expect([...Object.keys(inputs), ...external].filter((path) => unwanted.test(path))).to.eql([]);
  });
});
