import { inspect } from 'node:util';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { echoControllers, says } from '../support/hosts.js';

const ok = says('');
const names = (draw, options) => [
  ...new Set(orion(draw, options).table.map(({ helper }) => helper)),
];

describe('helper names', () => {
  it('join prefix, scope prefixes, name and suffix', () => {
    const draw = (r) =>
      r.scope('u', { helperPrefix: 'user' }, (s) => {
        s.get('a', ok, { helper: 'show' }).get('b', ok, { helper: { prefix: 'show' } });
        s.get('c', ok, { helper: { name: 'post', suffix: 'index' } })
          .get('d', ok, { helper: true })
          .get('e', ok, { helper: 'sign_in-now' });
      });
    expect(names(draw)).to.eql(['userShow', 'showUser', 'userPostIndex', 'user', 'userSignInNow']);
  });

  it('include root at the top, and in a scope only with a prefix', () => {
    const draw = (r) =>
      r
        .root(ok)
        .scope('a', (s) => s.root(ok))
        .namespace('admin', (s) => s.root(ok));
    expect(names(draw, { prefix: 'v1' })).to.eql(['root', undefined, 'adminRoot']);
  });

  it('are those of Rails in a resource', () => {
    const controllers = echoControllers(['news', 'media'], ['preview', 'search', 'publish']);
    const draw = (r) =>
      r.resources('news', { only: ['index', 'new'] }, (n) => {
        n.get('preview')
          .collection((c) => c.get('search'))
          .member((m) => m.post('publish', { helper: 'release' }));
        n.resources('media', { only: 'update' });
      });
    expect(names(draw, { controllers })).to.eql([
      'newsPreview',
      'searchNewsIndex',
      'releaseNews',
      'newsMedium',
      'newsIndex',
      'newNews',
    ]);
  });
});

describe('routes.helpers', () => {
  const routes = orion(
    (r) => {
      r.resources('posts', { accept: ['html', 'json'] }, (p) => p.resources('comments'));
      r.get('years/:year{/:month{/:day}}', ok, {
        helper: 'archive',
        constraints: { year: /\d{4}/ },
      });
      r.get('feed', ok, { helper: 'feed', format: 'xml' });
      r.get('export', ok, { helper: 'export', format: ['csv', 'pdf'] });
      r.get('trips/:from-:to', ok, { helper: 'trip' });
      r.get('café/:lang', ok, { helper: 'cafe', defaults: { lang: 'en' } });
      r.host(':shop.shops.test', (s) => s.get('cart', ok, { helper: 'cart' }));
      r.get('*path', ok, { helper: 'page' });
    },
    { controllers: echoControllers(['posts', 'comments']) },
  );
  const h = routes.helpers;

  it('fill params by position or by name', () => {
    for (const args of [
      [1, 2],
      [{ postId: 1, commentId: 2n }],
      [{ toParam: () => 1 }, { commentId: '2' }],
    ]) {
      expect(h.postCommentPath(...args)).to.equal('/posts/1/comments/2');
    }
    expect([
      h.archivePath(2026),
      h.archivePath(2026, { month: 1 }),
      h.archivePath(2026, 1, 2),
    ]).to.eql(['/years/2026', '/years/2026/1', '/years/2026/1/2']);
    expect([h.postPath(0), h.cafePath()]).to.eql(['/posts/0', '/caf%C3%A9/en']);
  });

  it('put the other keys in the query string', () => {
    const path = h.postsPath({
      tag: ['a b', 'c&d'],
      no: null,
      nor: undefined,
      on: new Date(0),
      f: { ok: false },
      query: { anchor: 1 },
      anchor: 'to p',
    });
    expect(path).to.equal(
      '/posts?tag=a%20b&tag=c%26d&on=1970-01-01T00%3A00%3A00.000Z&f%5Bok%5D=false&anchor=1#to%20p',
    );
  });

  it('add a format where the route takes one', () => {
    expect([
      h.postPath(1, { format: 'json' }),
      h.feedPath(),
      h.exportPath({ format: 'pdf' }),
      h.cafePath({ format: 'x' }),
    ]).to.eql(['/posts/1.json', '/feed.xml', '/export.pdf', '/caf%C3%A9/en?format=x']);
  });

  it('escape what would route elsewhere', () => {
    expect([
      h.postPath('new'),
      h.postPath('a.json'),
      h.postPath('john.doe'),
      h.pagePath('/evil.test'),
      h.pagePath('a/b c'),
    ]).to.eql(['/posts/%6Eew', '/posts/a%2Ejson', '/posts/john.doe', '/%2Fevil.test', '/a/b%20c']);
    expect(routes.recognize('GET', h.tripPath('a', 'b-c')).params).to.eql({ from: 'a', to: 'b-c' });
  });

  it('escape an extension that an earlier route would take', () => {
    const { helpers } = orion((r) =>
      r.get(':name', ok, { format: 'pdf' }).get(':name', ok, { helper: 'file' }),
    );
    expect([helpers.filePath('a.pdf'), helpers.filePath('a.txt')]).to.eql(['/a%2Epdf', '/a.txt']);
  });

  it('throw for what cannot route back, naming helper and param', () => {
    for (const value of [undefined, null, '', '.', '..', NaN, true, new Date(), '\ud800']) {
      expect(() => h.postPath(value), inspect(value)).to.throw(/^postPath\(\).* postId/);
    }
    expect(() => h.archivePath(26)).to.throw(/archivePath.*year must match/);
    expect(() => h.archivePath(2026, { day: 1 })).to.throw(/archivePath.*day/);
    expect(() => h.pagePath('a/../b')).to.throw(/pagePath.*path/);
    expect(() => h.postPath(1, 2)).to.throw('too many');
    expect(() => h.postPath(1, { format: 'xml' })).to.throw('format');
    expect(() => h.exportPath()).to.throw('needs a format: .csv or .pdf');
    expect(() => h.cartUrl({ shop: 'evil.test/' })).to.throw(/cartUrl.*shop/);
  });

  it('make URLs from a given origin, and say so when there is none', () => {
    expect(routes.helpersFor('https://example.com:443/app/').postUrl(1)).to.equal(
      'https://example.com/app/posts/1',
    );
    expect(h.cartUrl({ shop: 'acme' })).to.equal('http://acme.shops.test/cart');
    expect(() => h.postUrl(1)).to.throw('helpersFor');
  });

  it('spread and enumerate like any object', () => {
    expect({ ...h }.postsPath()).to.equal('/posts');
    expect(['postsUrl' in h, 'nopePath' in h, h.nopePath, `${h}`]).to.eql([
      true,
      false,
      undefined,
      '[object Object]',
    ]);
    expect(inspect(h)).to.include('postsPath');
  });
});

describe('a helper with an optional part at the front', () => {
  it('throws, rather than lead to another site', () => {
    const { pagePath, fileUrl } = orion((r) =>
      r
        .get('{:locale}/:slug', ok, { helper: 'page' })
        .get('{/:name}.:type', ok, { helper: 'file' }),
    ).helpersFor('https://site.test');
    expect(pagePath('about', 'en')).to.equal('/en/about');
    expect(() => pagePath('other.test')).to.throw(/needs locale: "\/\/other.test" would lead/);
    expect(() => fileUrl('evil')).to.throw('needs name');
  });
});
