import { expect } from 'chai';
import Koa from 'koa';
import { orion } from 'koa-orion';
import { guard, onEveryHost, says } from '../support/hosts.js';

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
