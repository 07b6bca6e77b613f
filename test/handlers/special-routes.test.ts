import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import Koa from 'koa';
import { orion } from 'koa-orion';
import { scratchFolder } from '../support/cleanup.js';
import { guard, mark, onEveryHost, says } from '../support/hosts.js';

onEveryHost('redirect', ({ serve }) => {
  it('fills a pattern, and keeps the query string', async () => {
    const app = await serve((r) => {
      r.redirect('old/:id', '/posts/:id');
      r.redirect('find/:term', 'https://example.com:8443/search?q=:term#top', { status: 307 });
      r.redirect('fn/:id', (ctx) => `/f/${ctx.params.id}`);
      r.scope('blog', (s) => s.redirect('a', 'b'));
    });
    await app.get('/old/a%2Fb%3F?x=1').expect(301).expect('Location', '/posts/a%2Fb%3F?x=1');
    await app
      .post('/find/a&b?x=1')
      .expect(307)
      .expect('Location', 'https://example.com:8443/search?q=a%26b&x=1#top');
    await app.get('/fn/1').expect('Location', '/f/1');
    await app.get('/blog/a').expect('Location', '/blog/b');
  });

  it('cannot be steered to another site', async () => {
    const app = await serve((r) =>
      r
        .redirect('a/*rest', '/*rest')
        .redirect('b/*rest', (ctx) => `/${ctx.params.rest}`)
        .redirect('c/:x', '/:x'),
    );
    for (const start of ['/a', '/b', '/c']) {
      for (const tail of [
        '%2Fevil.test',
        '%2F%2Fevil.test',
        '%5Cevil.test',
        '%09%2Fevil.test',
        'https:%2F%2Fevil.test',
      ]) {
        const { status, headers } = await app.send('GET', `${start}/${tail}`);
        expect(
          [status, new URL(headers.location, 'http://site.test').host],
          headers.location,
        ).to.eql([301, 'site.test']);
      }
    }
  });
});

onEveryHost('mount', ({ serve }) => {
  it('strips the prefix for an app, and restores it', async () => {
    const inner = new Koa().use((ctx, next) =>
      ctx.path === '/pass' ? next() : (ctx.body = `${ctx.url} ${ctx.params.shop}`),
    );
    const app = await serve(
      (r) => r.scope('shops/:shop', (s) => s.mount(inner, { at: 'legacy' })),
      {},
      { rest: (req) => `rest ${req.url}` },
    );
    expect(await app.answer('/shops/1/legacy/a/%e0?q')).to.equal('/a/%e0?q 1');
    expect(await app.answer('/shops/1/legacy')).to.equal('/ 1');
    expect(await app.answer('/shops/1/legacy/pass')).to.equal('rest /shops/1/legacy/pass');
    expect(await app.answer('/shops/1/legacyx')).to.equal('rest /shops/1/legacyx');
  });

  it('guards what is mounted, and gives an inner router’s helpers every prefix', async () => {
    const inner = orion((r) =>
      r
        .root((ctx) => [ctx.routes.rootPath(), ctx.routes.itemPath(1)])
        .get('items/:id', says(''), { helper: 'item' }),
    );
    const app = await serve((r) => r.use(guard).mount(inner, { at: '/b' }), {}, { at: '/a' });
    await app.get('/a/b').expect(401);
    await app.get('/a/b/').set('Authorization', 'x').expect(['/a/b', '/a/b/items/1']);
    await app.post('/a/b').set('Authorization', 'x').expect(405);
  });

  it('takes everything when it has no prefix', async () => {
    const app = await serve((r) => r.get('own', says('own')).mount((ctx) => (ctx.body = ctx.path)));
    expect([await app.answer('/own'), await app.answer('/'), await app.answer('/a/b')]).to.eql([
      'own',
      '/',
      '/a/b',
    ]);
  });
});

onEveryHost('static', ({ serve }) => {
  function publicFolder() {
    const root = scratchFolder();
    for (const name of [
      'secret.txt',
      'public/a b%.css',
      'public/docs/index.html',
      'public/.env',
      'public/.git/config',
      'public-too/x',
    ]) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), name);
    }
    symlinkSync(join(root, 'secret.txt'), join(root, 'public/link.txt'));
    symlinkSync(join(root, 'public/.env'), join(root, 'public/env.txt'));
    return join(root, 'public');
  }

  it('serves files and index pages, and answers a conditional request', async () => {
    const app = await serve((r) => r.static('assets', { dir: publicFolder(), maxAge: 60_000 }));
    const { headers } = await app
      .get('/assets/a%20b%25.css')
      .expect('public/a b%.css')
      .expect('Content-Type', /css/)
      .expect('Cache-Control', 'max-age=60');
    await app
      .get('/assets/a%20b%25.css')
      .set('If-Modified-Since', headers['last-modified'])
      .expect(304);
    await app.get('/assets/docs/').expect('public/docs/index.html');
  });

  it('moves on to the routes below for a missing file, without running its own middleware', async () => {
    const app = await serve((r) => {
      r.use(mark('a'));
      r.scope((s) => s.use(guard).static('/', { dir: publicFolder() }));
      r.get('page', says('page'));
    });
    await app.get('/page').expect('page').expect('X-Trail', 'a');
    await app.get('/docs').expect(401);
    await app.post('/nothing').expect(404);
  });

  it('never leaves its folder or serves a dotfile', async () => {
    const app = await serve((r) => r.static('assets', { dir: publicFolder() }));
    const attempts = [
      '../secret.txt',
      '..%2Fsecret.txt',
      '%2e%2e/secret.txt',
      '..%5Csecret.txt',
      '../public-too/x',
      '%2Fetc/passwd',
      '.env',
      '%2Eenv',
      '.git/config',
      'docs/../.env',
      'link.txt',
      'env.txt',
      'a%00',
      'x'.repeat(5000),
    ];
    for (const path of attempts) expect(await app.answer(`/assets/${path}`), path).to.equal(404);
  });
});
