import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { expect } from 'chai';
import { defer, scratchFolder } from '../support/cleanup.js';
import { launchExample, node, ORION } from '../support/processes.js';
import { connect } from '../support/sockets.js';

/** Opens an event stream. `next` gives the data of its next event, or nothing at its end. */
async function listen(port, path, headers) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, {
    headers: { accept: 'text/event-stream', ...headers },
  });
  expect(response.status).to.equal(200);
  const lines = createInterface({ input: Readable.fromWeb(response.body) });
  // The server is killed under the streams that are still open.
  lines.on('error', () => {});
  const iterator = lines[Symbol.asyncIterator]();
  const next = async () => {
    const { value, done } = await iterator.next();
    if (done) return undefined;
    return value.startsWith('data: ') ? JSON.parse(value.slice(6)) : next();
  };
  return { next };
}

describe('the blog', () => {
  let blog;
  before(async () => (blog = await launchExample('blog')));
  after(() => blog.stop('SIGTERM'));

  it('keeps its own middleware and its @koa/router route', async () => {
    await blog.get('/health').expect({ status: 'ok' });
    await blog
      .get('/')
      .expect('Server-Timing', /dur/)
      .expect(/<h1>Posts/);
  });

  it('has no link that leads nowhere', async () => {
    const pages = new Set([`http://localhost:${blog.port}/`]);
    for (const page of pages) {
      const { host, pathname } = new URL(page);
      const { status, text } = await blog.send('GET', pathname, {
        host,
        authorization: `Basic ${btoa('admin:orion')}`,
      });
      expect(status, page).to.equal(200);
      for (const [, link] of text.matchAll(/(?:href|src)="([^"#]+)/g)) {
        pages.add(new URL(link, page).href);
      }
    }
    expect(pages.size).to.be.above(10);
  });

  it('creates, edits and deletes by form, keeping users’ text as text', async () => {
    const { location } = (await blog.post('/posts').send('title=<b>&body=x').expect(303)).headers;
    await blog.get(location).expect(/<h1>&lt;b&gt;/);
    await blog
      .post(location)
      .send('_method=PATCH&title=&body=kept')
      .expect(422, /Give the post a title.*>kept</s);
    await blog.post(location).send('_method=PATCH&title=New').expect(303);
    expect((await blog.get(`${location}.json`)).body.post).to.include({ title: 'New', body: 'x' });
    await blog.post(location).send('_method=DELETE').expect(303);
    await blog.get(location).expect(404, /Post Not Found/);
  });

  it('shows a form again with each error by its field', async () => {
    await blog
      .post('/posts')
      .send('title[a]=1&body=<i>')
      .expect(422, /name="title" value="".*id="title-problem".*>&lt;i&gt;<\/textarea>/s);
    await blog
      .post('/posts/1/comments')
      .send('author=Ann&body=+')
      .expect(422, /value="Ann".*id="body-problem" role="alert">Write a comment/s);
  });

  it('sends a JSON client an error in place of the form', async () => {
    const { body } = await blog.post('/posts.json').send({}).expect(422);
    expect(body.error).to.include({
      name: 'Invalid Post',
      message: 'Give the post a title. Write something.',
    });
    const comment = await blog.post('/posts/1/comments.json').send({}).expect(400);
    expect(comment.body.error.payload.issues[0].path).to.eql(['body']);
    await blog
      .post('/posts')
      .accept('html')
      .send({})
      .expect(422, /<h1>New post/);
  });

  it('speaks JSON by Accept and on its api subdomain', async () => {
    await blog.post('/posts').accept('json').send({ title: 'T' }).expect(422);
    await blog.post('/posts/2/comments').accept('json').send({ body: 'B' }).expect(201);
    const { body } = await blog.get('/posts').set('Host', 'api.localhost:3000').expect(200);
    expect(body.posts[0].url).to.match(/^http:\/\/api\.localhost:3000\/posts\/\d+$/);
  });

  it('guards admin', async () => {
    await blog.get('/admin').expect(401).expect('WWW-Authenticate', /Basic/);
    await blog.post('/admin/posts/1/pin').auth('admin', 'wrong').expect(401);
    await blog.post('/admin/posts/1/pin').auth('admin', 'orion').expect(303);
    expect((await blog.get('/posts.json')).body.posts[0]).to.include({ id: 1, pinned: true });
  });

  it('announces a post’s comments', async () => {
    expect((await connect(blog.port, '/posts/99/comments/live')).status).to.equal(404);
    const peer = await connect(blog.port, '/posts/1/comments/live');
    for (const id of [2, 1]) {
      await blog.post(`/posts/${id}/comments`).send(`body=on+${id}`).expect(303);
    }
    expect(JSON.parse((await peer.received(1))[0])).to.include({
      author: 'Anonymous',
      body: 'on 1',
    });
  });

  it('streams them too, from where a client left off', async () => {
    await blog.get('/posts/99/comments/events').expect(404);
    const path = '/posts/1/comments/events';
    const fresh = await listen(blog.port, path);
    for (const id of [2, 1]) await blog.post(`/posts/${id}/comments`).send(`body=to+${id}`);
    expect(await fresh.next()).to.include({ body: 'to 1' });
    expect(await (await listen(blog.port, `${path}?after=0`)).next()).to.include({ id: 1 });
    const resumed = await listen(blog.port, `${path}?after=0`, { 'last-event-id': '1' });
    expect((await resumed.next()).id).to.be.above(1);
  });

  it('stays in the language of the URL', async () => {
    await blog.get('/de').expect(/lang="de".*<h1>Beiträge.*href="\/de\/posts\/1"/s);
    await blog
      .post('/de/posts')
      .send('body=x')
      .expect(422, /braucht einen Titel/);
    await blog
      .post('/de/posts/2/comments')
      .send('body=x')
      .expect('Location', '/de/posts/2#comments');
    await blog.get('/de/admin').expect(401);
    await blog.get('/fr').expect(404);
    await blog.get('/.json').expect('Content-Type', /json/).expect(200);
  });

  it('shows a draft to its link alone, and publishes it by POST', async () => {
    const saved = await blog.post('/posts').send('title=Quiet&body=x&save=draft').expect(303);
    const link = saved.headers.location;
    await blog
      .get(link)
      .expect('Cache-Control', 'no-store')
      .expect(200, /<h1>Quiet/);
    for (const verb of ['get', 'post']) await blog[verb](link.split('?')[0]).expect(403);
    expect((await blog.get('/posts.json')).text).not.to.include('Quiet');
    await blog.post(link).expect(303);
    await blog.get('/posts.json').expect(/Quiet/);
    await blog.post(link).expect(404);
  });

  it('takes a picture for a post, and nothing but a picture', async () => {
    const bytes = Buffer.alloc(2_000_000, 7);
    const upload = (name) => blog.post('/de/posts/2/picture').attach('picture', bytes, name);
    await upload('a.svg').expect(422, /Das Bild muss ein PNG/);
    await blog.get('/posts/2/picture').expect(404);
    await upload('a.png').expect(303).expect('Location', '/de/posts/2');
    await blog.get('/posts/2').expect(/<img src="\/posts\/2\/picture"/);
    const { body } = await blog.get('/posts/2/picture').expect('Content-Type', 'image/png');
    expect(bytes.equals(body)).to.equal(true);
  });

  it('keeps one file for a post’s picture, until the post or the process is gone', async () => {
    const folder = scratchFolder();
    const own = await launchExample('blog', { TMPDIR: folder });
    defer(() => own.stop());
    const stored = () =>
      readdirSync(folder, { recursive: true }).filter((it) => /^orion-/.test(it));
    const pictures = () => stored().filter((it) => /^orion-blog-\w+\//.test(it));
    const upload = (id) =>
      own.post(`/posts/${id}/picture`).attach('picture', Buffer.of(1), 'a.png');
    for (const id of [1, 1, 2]) await upload(id).expect(303);
    await upload(99).expect(404);
    expect(pictures()).to.have.length(2);
    await own.delete('/posts/1.json').expect(204);
    expect(pictures()).to.have.length(1);
    await own.stop('SIGTERM');
    expect(stored()).to.eql([]);
  });

  it('has up-to-date helpers for its browser script', async () => {
    const flags = ['--out', 'examples/blog/public/routes.mjs', '--only', '*comment*', '--check'];
    const { status, stdout } = await node([ORION, 'helpers', 'examples/blog/routes.ts', ...flags]);
    expect(status, stdout).to.equal(0);
  });
});

describe('the blog, behind a proxy', () => {
  const PROXIED = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'example.com' };
  const start = async (env) => {
    const blog = await launchExample('blog', { BASE_PATH: '/notes/', ...env });
    defer(() => blog.stop());
    return blog;
  };

  it('keeps every link and redirect under its prefix', async () => {
    const blog = await start({ TRUST_PROXY: '1' });
    for (const path of ['/notes', '/notes/', '/notes/health']) await blog.get(path).expect(200);
    await blog.get('/posts').expect(404);
    const { text } = await blog.get('/notes/de/posts/1').set(PROXIED).expect(200);
    const links = [...text.matchAll(/(?:href|src|action)="([^"]+)/g)].map(([, link]) => link);
    expect(links.filter((link) => !link.startsWith('/notes/'))).to.eql([
      'https://api.example.com/notes/posts',
    ]);
    const { headers } = await blog.post('/notes/posts').send('title=a&body=b&save=draft');
    await blog.get(headers.location).expect(200);
  });

  it('ends its sockets and streams on SIGTERM, and exits with 0', async () => {
    const blog = await start();
    const peer = await connect(blog.port, '/notes/posts/1/comments/live');
    const stream = await listen(blog.port, '/notes/posts/1/comments/events?after=0');
    await stream.next();
    expect(await blog.stop('SIGTERM')).to.eql([0, null]);
    expect(await stream.next()).to.equal(undefined);
    expect((await peer.closed)[0]).to.equal(1001);
    expect(blog.output().trim().split('\n')).to.have.length(1);
  });
});
