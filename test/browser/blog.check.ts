// Drives the blog in Chromium, found on PATH or named by CHROMIUM.
// SCREENSHOTS names a folder for pictures of its pages.
import { execSync } from 'node:child_process';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { defer } from '../support/cleanup.js';
import { launchExample } from '../support/processes.js';

const { SCREENSHOTS } = process.env;
const shoot = (page, name) =>
  SCREENSHOTS && page.screenshot({ path: `${SCREENSHOTS}/${name}.png`, fullPage: true });

describe('the blog, in a browser', function () {
  this.timeout(90_000);
  let blog, browser;

  before(async () => {
    blog = await launchExample('blog');
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath });
  });
  after(() => Promise.all([browser?.close(), blog.stop('SIGTERM')]));

  it('creates, edits and deletes by form, and shows a comment in a second tab', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/`);
    await page.getByRole('link', { name: 'New post' }).click();
    await page.getByLabel('Title').fill('First title');
    await page.getByLabel('Text').fill('Some text');
    await page.getByRole('button', { name: 'Publish' }).click();
    await page.getByRole('link', { name: 'Edit' }).click();
    await page.getByLabel('Title').fill('Second title');
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByRole('heading', { name: 'Second title' }).waitFor();

    const tab = await browser.newPage();
    await tab.goto(page.url());
    await tab.locator('#comments.live').waitFor({ state: 'attached' });
    await page.getByLabel('Comment').fill('<b>Live</b>');
    await page.getByRole('button', { name: 'Add comment' }).click();
    expect(await tab.locator('#comments p').textContent()).to.equal('<b>Live</b>');
    await tab.getByRole('button', { name: 'Remove' }).click();
    await tab.locator('#comments li').waitFor({ state: 'detached' });

    await page.getByRole('button', { name: 'Delete post' }).click();
    await page.getByRole('heading', { name: 'Posts' }).waitFor();
    expect(await page.locator('main').textContent()).not.to.include('Second title');
  });

  it('shows a form again with what was typed, and the error by its field', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/posts/new`);
    // The browser's own `required` check lets spaces through.
    await page.getByLabel('Title').fill('  ');
    await page.getByLabel('Text').fill('Text that must not be lost');
    await page.getByRole('button', { name: 'Publish' }).click();
    expect(await page.getByRole('alert').textContent()).to.equal('Give the post a title.');
    expect(await page.locator('[aria-invalid]').getAttribute('name')).to.equal('title');
    expect(await page.getByLabel('Text').inputValue()).to.equal('Text that must not be lost');
    await shoot(page, 'invalid-post');

    await page.getByLabel('Title').fill('Fixed');
    await page.getByRole('button', { name: 'Publish' }).click();
    await page.getByLabel('Name').fill('Ann');
    await page.getByLabel('Comment').fill(' ');
    await page.getByRole('button', { name: 'Add comment' }).click();
    expect(await page.getByRole('alert').textContent()).to.equal('Write a comment.');
    expect(await page.getByLabel('Name').inputValue()).to.equal('Ann');
    await shoot(page, 'invalid-comment');
    await page.getByRole('button', { name: 'Delete post' }).click();
    await page.getByRole('heading', { name: 'Posts' }).waitFor();
  });

  it('follows its link to the api subdomain', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/`);
    const answer = page.waitForResponse(`http://api.localhost:${blog.port}/posts`);
    await page.getByRole('link', { name: 'API' }).click();
    expect((await (await answer).json()).posts).to.have.length(2);
  });

  it('switches language on the same page, and stays in it', async () => {
    const page = await browser.newPage();
    const site = `http://localhost:${blog.port}`;
    await page.goto(`${site}/posts/1`);
    await page.getByRole('link', { name: 'Deutsch' }).click();
    await page.getByRole('heading', { name: 'Kommentare' }).waitFor();
    expect(page.url()).to.equal(`${site}/de/posts/1`);
    await shoot(page, 'german');
    await page.getByRole('link', { name: 'Field Notes' }).click();
    await page.getByRole('heading', { name: 'Beiträge' }).waitFor();
    await page.getByRole('link', { name: 'English' }).click();
    await page.getByRole('heading', { name: 'Posts' }).waitFor();
    expect(page.url()).to.equal(`${site}/posts`);
  });

  it('lets whoever has a draft’s link read and publish it', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/posts/new`);
    await page.getByLabel('Title').fill('Not yet');
    await page.getByLabel('Text').fill('Some text');
    await page.getByRole('button', { name: 'Save as draft' }).click();
    await page.getByRole('status').waitFor();
    await shoot(page, 'draft');

    const friend = await browser.newPage();
    expect((await friend.goto(page.url().replace('/drafts', '/de/drafts'))).status()).to.equal(403);
    await friend.goto(page.url());
    await friend.getByRole('link', { name: 'Deutsch' }).click();
    await friend.getByRole('button', { name: 'Veröffentlichen' }).click();
    await friend.waitForURL(/\/de\/posts\/\d+$/);
    await friend.getByRole('heading', { name: 'Not yet' }).waitFor();
    expect((await page.reload()).status()).to.equal(404);
  });

  it('refuses a file that is not a picture, and shows an uploaded picture', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/posts/2/edit`);
    await shoot(page, 'edit');
    const notes = { name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('Hello') };
    await page.getByLabel('Picture').setInputFiles(notes);
    await page.getByRole('button', { name: 'Upload' }).click();
    expect(await page.getByRole('alert').textContent()).to.include('Choose a PNG');
    await shoot(page, 'invalid-picture');

    const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 1000, height: 300 } });
    await page
      .getByLabel('Picture')
      .setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer });
    await page.getByRole('button', { name: 'Upload' }).click();
    const widthOf = (image) => image.decode().then(() => image.naturalWidth);
    expect(await page.getByRole('img').evaluate(widthOf)).to.equal(1000);
    await shoot(page, 'picture');
  });

  for (const feed of ['a websocket', 'an event stream']) {
    it(`links to a comment that came by ${feed}, under a prefix and a locale`, async () => {
      const mounted = await launchExample('blog', { BASE_PATH: '/notes' });
      defer(() => mounted.stop());
      const page = await browser.newPage();
      defer(() => page.close());
      const streams = [];
      page.on('request', (it) => it.resourceType() === 'eventsource' && streams.push(it));
      if (feed === 'an event stream') await page.routeWebSocket(/live/, (it) => it.close());
      await page.goto(`http://localhost:${mounted.port}/notes/de/posts/2`);
      await page.locator('#comments.live').waitFor({ state: 'attached' });
      await mounted.post('/notes/posts/2/comments').send('body=Hallo').expect(303);
      const action = await page.locator('#comments form').getAttribute('action');
      expect(action).to.equal('/notes/de/posts/2/comments/2');
      expect(streams).to.have.length(feed === 'a websocket' ? 0 : 1);
      await page.getByRole('button', { name: 'Entfernen' }).click();
      await page.locator('#comments li').waitFor({ state: 'detached' });
    });
  }
});
