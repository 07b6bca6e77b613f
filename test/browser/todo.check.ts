// Drives the Todo example's pages in Chromium, found on PATH or named by CHROMIUM.
// SCREENSHOTS names a folder for pictures of its pages.
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { defer } from '../support/cleanup.js';
import { launchExample } from '../support/processes.js';

const { SCREENSHOTS } = process.env;
const shoot = (page, name) =>
  SCREENSHOTS && page.screenshot({ path: `${SCREENSHOTS}/${name}.png`, fullPage: true });

describe('the Todo API, in a browser', function () {
  this.timeout(120_000);
  let folder, api, browser, origin;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'orion-todo-'));
    api = await launchExample('todo', { DATA_DIR: folder, DATABASE_URL: '' });
    // Not `localhost` itself, where Swagger UI leaves out its validator's badge anyway.
    origin = `http://todo.test:${api.port}`;
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    const args = ['--host-resolver-rules=MAP todo.test 127.0.0.1', '--no-proxy-server'];
    browser = await chromium.launch({ executablePath, args });
  });

  after(async () => {
    await Promise.all([browser?.close(), api?.stop()]);
    rmSync(folder, { recursive: true });
  });

  it('sends a request from the reference page, and none to another host', async () => {
    const page = await browser.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('response', (answer) => answer.status() >= 400 && faults.push(answer.url()));
    await page.route(
      (url) => url.origin !== origin,
      (route) => {
        faults.push(route.request().url());
        return route.abort();
      },
    );
    await page.goto(`${origin}/docs`);
    await page.getByText('Add an item').click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.locator('textarea').fill('{"content":"From the page"}');
    await page.getByRole('button', { name: 'Execute' }).click();
    const answer = page.locator('.live-responses-table tbody');
    expect(await answer.locator('.response-col_status').textContent()).to.equal('201');
    expect(await answer.textContent()).to.include('From the page');
    expect((await api.get('/items')).body.items[0].content).to.equal('From the page');
    await page.waitForLoadState('networkidle');
    expect(faults).to.eql([]);
  });

  it('follows the feed with EventSource', async () => {
    const page = await browser.newPage();
    await page.goto(`${origin}/docs`);
    const change = await page.evaluate(`new Promise((resolve, reject) => {
      const feed = new EventSource('/items/feed');
      feed.onopen = () => fetch('/items', { method: 'POST', body: '{"content":"Live"}' });
      feed.onmessage = ({ data }) => resolve(JSON.parse(data));
      feed.onerror = () => reject(new Error('The feed broke'));
    })`);
    expect(change).to.nested.include({ event: 'created', 'item.content': 'Live' });
  });

  describe('its web page', () => {
    const live = (page) => page.getByRole('status').getByText('Live').waitFor();

    async function open(options) {
      const page = await browser.newPage(options);
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      defer(async () => {
        await page.close();
        expect(faults).to.eql([]);
      });
      await page.goto(`${origin}/app`);
      await live(page);
      return page;
    }

    async function add(page, content) {
      await page.getByLabel('New item').fill(content);
      await page.getByRole('button', { name: 'Add' }).click();
    }

    it('shows each change in a second tab, and keeps text as text', async () => {
      const [page, tab] = [await open(), await open()];
      const rowIn = (it) => it.getByRole('listitem').filter({ hasText: '<b>Tea</b>' });
      await add(page, '<b>Tea</b>');
      await rowIn(tab).getByRole('checkbox').check();
      await rowIn(page).getByRole('checkbox', { checked: true }).waitFor();
      await rowIn(page).getByRole('button', { name: 'Delete' }).click();
      await rowIn(tab).waitFor({ state: 'detached' });
      expect(await page.getByRole('alert').count()).to.equal(0);
    });

    it('shows the server’s validation error by its field, until it is fixed', async () => {
      const { body } = await api.post('/items').send({ content: 'Water the plants' });
      await api.patch(`/items/${body.item.id}`).send({ completed: true });
      const page = await open({ viewport: { width: 800, height: 560 } });
      const [issue] = (await api.post('/items').send({ content: '' })).body.error.payload.issues;
      await add(page, '');
      expect(await page.locator('form').getByRole('alert').textContent()).to.equal(issue.message);
      expect(await page.getByLabel('New item').getAttribute('aria-invalid')).to.equal('true');
      await shoot(page, 'todo-invalid');

      await add(page, 'Buy milk');
      await page.getByText('Buy milk').waitFor();
      await page.getByRole('alert').waitFor({ state: 'hidden' });
      expect(await page.getByLabel('New item').inputValue()).to.equal('');
    });

    it('says when the server is down, and catches up when it is back', async () => {
      await api.post('/items').send({ content: 'Before' });
      const page = await open();
      await api.stop('SIGTERM');
      await page.getByText('Reconnecting').waitFor();
      await page.getByLabel('Before').click();
      await page.getByText('That did not work').waitFor();
      expect(await page.getByLabel('Before').isChecked()).to.equal(false);

      const env = { DATA_DIR: folder, DATABASE_URL: '', PORT: String(api.port) };
      api = await launchExample('todo', env);
      await api.post('/items').send({ content: 'After' });
      await page.getByText('After').waitFor();
      await live(page);
    });
  });
});
