import { expect } from 'chai';
import { onEveryHost, says } from '../support/hosts.js';

const link = (ctx) => {
  const { [ctx.query.helper]: helper } = ctx.routes;
  return helper(...JSON.parse(ctx.query.args ?? '[]'));
};

const draw = (r) => {
  r.get('link', link);
  r.get('posts/:id', says(''), { helper: 'post' });
  r.subdomain('api', (s) => s.get('status', says(''), { helper: 'status' }));
  r.host(':shop.shops.test', (s) => s.get('cart', link, { helper: 'cart' }));
  r.ws('live', () => {}, { helper: 'live' });
};

onEveryHost('ctx.routes', ({ serve }) => {
  it('builds URLs from the request’s host, or the route’s own', async () => {
    const app = await serve(draw);
    const url = (helper, host, args = '[]') =>
      app.answer(`/link?helper=${helper}&args=${encodeURIComponent(args)}`, {
        host,
        origin: 'http://evil.test',
      });
    expect(await url('postUrl', 'example.com:3000', '[1]')).to.equal(
      'http://example.com:3000/posts/1',
    );
    expect(await url('statusUrl', 'www.example.com')).to.equal('http://api.example.com/status');
    expect(await url('statusUrl', 'api.localhost:3000')).to.equal(
      'http://api.localhost:3000/status',
    );
    expect(await url('statusUrl', '127.0.0.1:3000')).to.equal('http://api.localhost:3000/status');
    expect(await url('cartUrl', 'example.com', '[{"shop":"acme"}]')).to.equal(
      'http://acme.shops.test/cart',
    );
    expect(await url('liveUrl', 'example.com')).to.equal('ws://example.com/live');
    expect(await app.answer('/cart?helper=cartUrl', { host: 'acme.shops.test' })).to.equal(
      'http://acme.shops.test/cart',
    );
    expect(await url('postUrl', 'evil.test/x?', '[1]')).to.equal(400);
  });

  it('trusts forwarded headers only behind a proxy, and Host not at all with origin', async () => {
    const headers = {
      host: 'inner',
      'x-forwarded-host': 'example.com',
      'x-forwarded-proto': 'https',
    };
    const url = async (...setup) =>
      (await serve(draw, ...setup)).answer('/link?helper=postUrl&args=[1]', headers);
    expect(await url()).to.equal('http://inner/posts/1');
    expect(await url({}, { proxy: true })).to.equal('https://example.com/posts/1');
    expect(await url({ origin: 'https://fixed.test/' }, { proxy: true })).to.equal(
      'https://fixed.test/posts/1',
    );
  });

  it('includes the mount prefix, also once the request has moved on', async () => {
    const app = await serve(
      draw,
      { prefix: 'v1' },
      { at: '/blog', rest: (req, routes) => routes.postPath(2) },
    );
    await app.get('/blog/v1/link?helper=postPath&args=[1]').expect('/blog/v1/posts/1');
    await app.get('/blog/elsewhere').expect('/blog/v1/posts/2');
  });
});
