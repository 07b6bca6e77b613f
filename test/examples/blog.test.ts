import { expect } from 'chai';
import { launchExample } from '../support/processes.js';
import { connect } from '../support/sockets.js';

describe('the blog', () => {
  let blog;
  before(async () => (blog = await launchExample('blog')));
  after(() => blog.stop());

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
});
