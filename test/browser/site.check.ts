// Builds the manual and reads it in Chromium, found on PATH or named by CHROMIUM.
import { execFile, execSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect } from 'chai';
import Koa from 'koa';
import serve from 'koa-static';
import { chromium } from 'playwright-core';

const questions = JSON.parse(readFileSync('test/docs/questions.json', 'utf8'));

describe('the manual, in a browser', function () {
  this.timeout(300_000);
  let server, browser, origin, faults;

  before(async () => {
    await promisify(execFile)('npm', ['run', 'docs:build']);
    server = new Koa().use(serve('site/dist')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    origin = `http://127.0.0.1:${server.address().port}`;
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: ['--no-proxy-server'] });
    faults = [];
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  afterEach('had no error, and no request to another host', () => {
    expect(faults.splice(0)).to.eql([]);
  });

  async function open(path, options = {}) {
    const page = await browser.newPage(options);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('response', (response) => response.status() >= 400 && faults.push(response.url()));
    await page.route(
      (url) => url.origin !== origin,
      (route) => {
        faults.push(route.request().url());
        return route.abort();
      },
    );
    await visit(page, path);
    return page;
  }

  async function visit(page, path) {
    await page.goto(`${origin}/${path}`);
    await page.waitForFunction(() => document.querySelector('#app').__vue_app__);
  }

  it('fits every page on a phone', async () => {
    const page = await open('', { viewport: { width: 360, height: 740 } });
    const paths = readdirSync('site/dist', { recursive: true }).filter((it) =>
      it.endsWith('.html'),
    );
    expect(paths).to.include.members(['index.html', 'routing.html', 'api/builder.html']);
    const tooWide = [];
    for (const path of paths) {
      await visit(page, path);
      if ((await page.evaluate(() => document.documentElement.scrollWidth)) > 360) {
        tooWide.push(path);
      }
    }
    expect(tooWide).to.eql([]);
  });

  it('follows the system into dark mode, and remembers the switch', async () => {
    const page = await open('routing.html', { colorScheme: 'dark' });
    const brightness = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).to.be.below(60);
    await page.getByRole('switch').first().click();
    await page.waitForSelector('html:not(.dark)');
    await visit(page, 'guards.html');
    expect(await brightness()).to.be.above(200);
  });

  it('shows the builder without its overloads, and options that are not exported', async () => {
    const page = await open('api/builder.html');
    const forms = await page.locator('#appget + div code').innerText();
    expect(forms).to.include('app.get(path, ...middleware, target, options?)');
    expect(forms.split('\n')).to.have.lengthOf(2);
    await page.getByRole('link', { name: 'ScopeOptions' }).first().click();
    await page.waitForSelector('#scopeoptions');
    const options = (await page.locator('h3 code').allTextContents()).join(' ');
    for (const name of ['helperPrefix', 'shallow', 'bodyLimit', 'needs', 'onMessage']) {
      expect(options).to.include(name);
    }
  });

  describe('search', () => {
    let page;

    before(async () => {
      page = await open('');
      await page.getByRole('button', { name: 'Search' }).click();
    });

    async function firstThree(question) {
      const results = page.locator('.VPLocalSearchBox a.result');
      await page.fill('#localsearch-input', '');
      await results.first().waitFor({ state: 'detached' });
      await page.fill('#localsearch-input', question);
      await results.first().waitFor();
      return results.evaluateAll((links) => links.slice(0, 3).map((it) => it.getAttribute('href')));
    }

    for (const { question, page: name } of questions) {
      it(`finds ${name} for "${question}"`, async () => {
        const links = await firstThree(question);
        const paths = links.map((link) => link.split('#')[0]);
        expect(paths, links.join(' ')).to.include(name === 'README' ? '/' : `/${name}.html`);
      });
    }

    it('opens a result at its heading', async () => {
      const [link] = await firstThree('CORS');
      await page.locator('.VPLocalSearchBox a.result').first().click();
      const heading = page.locator(`[id="${link.split('#')[1]}"]`);
      expect(await heading.textContent()).to.include('CORS');
    });
  });
});
