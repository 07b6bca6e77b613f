// Runs the configuration of docs/deployment.md on Debian's nginx.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { defer } from '../support/cleanup.js';
import { folderOf } from '../support/files.js';
import { start, until } from '../support/http.js';
import { launchExample } from '../support/processes.js';
import { DOCUMENTED, nginxBefore, replaced } from './nginx.js';

const SETTINGS = { BASE_PATH: '/blog', TRUST_PROXY: '1', NODE_ENV: 'production' };
const LIVE = '/blog/posts/1/comments/live';
const form = (fields) => ({
  method: 'POST',
  headers: { accept: 'text/html' },
  body: new URLSearchParams(fields),
});

async function eventsFrom(site) {
  const response = await site.open('/blog/posts/1/comments/events');
  const stream = { text: '', response };
  response.on('data', (data) => (stream.text += data));
  return stream;
}

describe('the blog, behind nginx', function () {
  this.timeout(90_000);
  let blog, site;
  const page = (path, headers = {}) =>
    site.send(path, { headers: { accept: 'text/html', ...headers } });
  const comment = (body) => site.send('/blog/posts/1/comments', form({ body }));

  before(async () => (blog = await launchExample('blog', SETTINGS)));
  after(() => blog.stop('SIGTERM'));
  beforeEach(async () => (site = await nginxBefore(blog.port)));

  it('links only to what is there, under the prefix and over TLS', async () => {
    const links = new Set();
    for (const path of ['/blog', '/blog/', '/blog/de/posts/1']) {
      const { status, text } = await page(path);
      expect(status, path).to.equal(200);
      for (const [, link] of text.matchAll(/(?:href|src)="(.*?)"/g)) links.add(link);
    }
    expect(links.delete(`https://api.localhost:${site.port}/blog/posts`)).to.equal(true);
    expect([...links]).to.include.members(['/blog/assets/blog.css', '/blog/de/posts/new']);
    for (const link of links) {
      expect(link).to.match(/^\/blog\b/);
      const { status } = await site.send(link, {
        headers: { authorization: `Basic ${btoa('admin:orion')}` },
      });
      expect(status, link).to.equal(200);
    }
  });

  it("takes no notice of a client's own X-Forwarded headers", async () => {
    const { text } = await page('/blog', {
      'x-forwarded-host': 'a.test',
      'x-forwarded-proto': 'http',
    });
    expect(text).to.include(`"https://api.localhost:${site.port}/blog/posts"`);
  });

  it('redirects under the prefix, to a signed link too', async () => {
    const post = await site.send('/blog/de/posts', form({ title: 'One', body: 'Text' }));
    expect(post.headers.location).to.match(/^\/blog\/de\/posts\/\d+$/);
    const draft = await site.send(
      '/blog/posts',
      form({ title: 'Two', body: 'Text', save: 'draft' }),
    );
    expect(draft.headers.location).to.match(/^\/blog\/drafts\/.*\?/);
    expect((await page(draft.headers.location)).text).to.include('<h1>Two');
  });

  it('takes an upload of 4 MB, and leaves it to the app to refuse 5.5', async () => {
    const upload = (bytes) => {
      const body = new FormData();
      body.set('picture', new File([bytes], 'a.png', { type: 'image/png' }));
      return site.send('/blog/posts/1/picture', { method: 'POST', body });
    };
    const picture = randomBytes(4_000_000);
    expect((await upload(picture)).headers.location).to.equal('/blog/posts/1');
    expect((await site.send('/blog/posts/1/picture')).body.equals(picture)).to.equal(true);
    const { status, headers } = await upload(Buffer.alloc(5_500_000));
    expect([status, headers['content-type']]).to.eql([413, 'text/plain; charset=utf-8']);
  });

  it('sends each event as it happens', async () => {
    const stream = await eventsFrom(site);
    for (const body of ['First', 'Second']) {
      await comment(body);
      await until(() => stream.text.includes(body), body, 10_000);
    }
  });

  it('opens websockets for its own pages, and for no others', async () => {
    const peer = await site.socket(LIVE);
    await comment('Live');
    expect(JSON.parse((await peer.received(1))[0]).path).to.match(
      /^\/blog\/posts\/1\/comments\/\d+$/,
    );
    expect((await site.socket('/blog/posts/999/comments/live')).status).to.equal(404);
    const { status, text } = await site.socket(LIVE, site.origin.replace('https', 'http'));
    expect(status).to.equal(403);
    expect(text).to.include("the page's scheme is http and the request's is https");
  });

  it('says what did not match when Host has lost its port', async () => {
    const wrong = await nginxBefore(
      blog.port,
      replaced(DOCUMENTED, 'Host $http_host', 'Host $host'),
    );
    const { status, text } = await wrong.socket(LIVE);
    expect(status).to.equal(403);
    expect(text).to.include(`the page's port is ${wrong.port} and the request's is 443`);
    expect(text).to.include('proxy_set_header Host $http_host');
  });

  it('shuts down in good order', async () => {
    const own = await launchExample('blog', SETTINGS);
    defer(() => own.stop());
    const front = await nginxBefore(own.port);
    const [peer, { response }] = [await front.socket(LIVE), await eventsFrom(front)];
    const [exit] = await Promise.all([own.stop('SIGTERM'), once(response, 'end')]);
    expect([exit, (await peer.closed)[0], front.log()]).to.eql([[0, null], 1001, '']);
  });
});

describe('listen({ proxy: true }), behind nginx', () => {
  it("knows its origin and client, and redirects a static folder's bare name", async () => {
    const dir = folderOf('guide/index.html');
    const routes = orion(
      (app) =>
        app
          .static('docs', { dir })
          .get('me', (ctx) => [ctx.routes.meUrl(), ctx.ips], { helper: 'me' }),
      { prefix: '/blog' },
    );
    const server = routes.listen({ port: 0, host: '127.0.0.1', proxy: true });
    await once(server, 'listening');
    const site = await nginxBefore((await start(server)).port);

    const me = await site.send('/blog/me', { headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(JSON.parse(me.text)).to.eql([`${site.origin}/blog/me`, ['127.0.0.1']]);
    const { status, headers } = await site.send('/blog/docs/guide?page=2');
    const target = new URL(headers.location, `${site.origin}/blog/docs/guide`);
    expect([status, target.href]).to.eql([301, `${site.origin}/blog/docs/guide/?page=2`]);
    expect((await site.send(target)).text).to.equal('guide/index.html');
  });
});
