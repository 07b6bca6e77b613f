import { expect } from 'chai';
import { onEveryHost } from '../support/hosts.js';

onEveryHost('a kept param', ({ serve }) => {
  const links = ({ routes: { rootPath, postPath } }) => [
    rootPath(),
    postPath(1),
    postPath(1, { locale: 'fr' }),
    postPath(1, { locale: null }),
  ];
  const draw = (options) => (r) => {
    r.get('other/:locale', links);
    r.scope(
      '{/:locale}',
      { keep: 'locale', constraints: { locale: ['en', 'de', 'fr'] }, ...options },
      (s) => s.root(links).get('posts/:id', links, { helper: 'post' }),
    );
  };

  it('comes from the request, unless it is given or dropped', async () => {
    const app = await serve(draw());
    await app.get('/de').expect(['/de', '/de/posts/1', '/fr/posts/1', '/posts/1']);
    await app.get('/').expect(['/', '/posts/1', '/fr/posts/1', '/posts/1']);
    await app.get('/other/xx').expect(['/', '/posts/1', '/fr/posts/1', '/posts/1']);
    expect(app.routes.helpers.postPath(1)).to.equal('/posts/1');
  });

  it('is left out where it is only a default', async () => {
    const app = await serve(draw({ defaults: { locale: 'en' } }), {}, { at: '/in' });
    expect((await app.get('/in/posts/2')).body[1]).to.equal('/in/posts/1');
    expect((await app.get('/in/en/posts/2')).body[1]).to.equal('/in/en/posts/1');
  });

  it('comes after the other optional params', async () => {
    const show = ({ routes: { newsPath } }) => [newsPath(2), newsPath(2, 'fr')];
    const app = await serve((r) =>
      r.scope('{/:locale}', { keep: 'locale' }, (s) =>
        s.get('news{/:page}', show, { helper: 'news' }),
      ),
    );
    await app.get('/de/news').expect(['/de/news/2', '/fr/news/2']);
  });

  it('gives up its place among the values, if it is required and they are too few', async () => {
    const show = ({ routes: { postPath } }) => [postPath(1), postPath('b', 1), postPath({ id: 1 })];
    const app = await serve((r) =>
      r.scope(':shop', { keep: 'shop' }, (s) => s.get(':id', show, { helper: 'post' })),
    );
    await app.get('/a/2').expect(['/a/1', '/b/1', '/a/1']);
    expect(() => app.routes.helpers.postPath(1)).to.throw('needs shop');
  });
});
