// Drives the blog in Chromium, found on PATH or named by CHROMIUM.
import { execSync } from 'node:child_process';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { launchExample } from '../support/processes.js';

describe('the blog, in a browser', function () {
  this.timeout(90_000);
  let blog, browser;

  before(async () => {
    blog = await launchExample('blog');
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath });
  });
  after(() => Promise.all([browser?.close(), blog.stop()]));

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

  it('follows its link to the api subdomain', async () => {
    const page = await browser.newPage();
    await page.goto(`http://localhost:${blog.port}/`);
    const answer = page.waitForResponse(`http://api.localhost:${blog.port}/posts`);
    await page.getByRole('link', { name: 'API' }).click();
    expect((await (await answer).json()).posts).to.have.length(2);
  });
});
