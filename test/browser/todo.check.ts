// Drives the Todo API's reference page in Chromium, found on PATH or named by CHROMIUM.
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { launchExample } from '../support/processes.js';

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
      (route) => (faults.push(route.request().url()), route.abort()),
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
});
