import { expect } from 'chai';
import { orion } from 'koa-orion';
import { guard, mark, onEveryHost, params, says } from '../support/hosts.js';
import { until } from '../support/http.js';

onEveryHost('verbs and paths', ({ serve }) => {
  it('routes each verb', async () => {
    const verbs = ['get', 'post', 'put', 'patch', 'delete', 'options', 'trace'];
    const app = await serve((r) =>
      verbs.reduce((builder, verb) => builder[verb]('x', says(verb)), r),
    );
    for (const verb of verbs) expect(await app.answer('/x', {}, verb)).to.equal(verb);
  });

  it('routes root, and match by via', async () => {
    const app = await serve((r) => {
      r.root(says('root'));
      r.match('some', says('some'), { via: ['put', 'Post'] });
      r.match('all', (ctx) => ctx.method);
    });
    await app.get('/').expect(200, 'root');
    await app.post('/some').expect(200, 'some');
    await app.get('/some').expect(405);
    expect(await app.answer('/all', {}, 'PROPFIND')).to.equal('PROPFIND');
  });

  it('reads every kind of param', async () => {
    const app = await serve((r) => {
      r.get('files/*rest', params);
      r.get('pages{/:page}', params, { defaults: { page: '1' } });
      r.get('trips/:from-:to', params);
      r.get('trees/*path/edit', params);
      r.scope('{/:locale}', (s) => s.get('about', params));
    });
    await app.get('/files/a/b%20c/d.txt').expect({ rest: 'a/b c/d.txt' });
    await app.get('/pages').expect({ page: '1' });
    await app.get('/pages/7').expect({ page: '7' });
    await app.get('/trips/AMS-LIS').expect({ from: 'AMS', to: 'LIS' });
    await app.get('/trees/a/b/edit').expect({ path: 'a/b' });
    await app.get('/about').expect({});
    await app.get('/pt/about').expect({ locale: 'pt' });
  });

  it('takes a pattern with every part left out for the root', async () => {
    const app = await serve((r) => r.get('{/:locale}', says('home')));
    expect([await app.answer('/'), await app.answer('//')]).to.eql(['home', 'home']);
  });

  it('decodes params once', async () => {
    const app = await serve((r) => r.get('x/:id', (ctx) => ctx.params.id));
    expect(await app.answer('/x/a+b%2Fc%2541')).to.equal('a+b/c%41');
    expect(await app.answer('/x/caf%c3%a9?q=%')).to.equal('café');
    expect(await app.send('GET', '/x/%E0%A4%A')).to.include({
      status: 400,
      text: 'The param id has a broken percent-escape',
    });
  });

  it('matches a literal in its encoded form, and in no other disguise', async () => {
    const app = await serve((r) =>
      r.get('café/my docs', says('café')).get('admin', says('admin')).get('a|b', says('bar')),
    );
    expect(await app.answer('/caf%C3%A9/my%20docs')).to.equal('café');
    expect(await app.answer('/caf%c3%a9/my%20docs')).to.equal('café');
    expect([await app.answer('/a|b'), await app.answer('/a%7cb')]).to.eql(['bar', 'bar']);
    for (const path of ['/%61dmin', '//admin', '/ADMIN', '/admin//', '/x/../admin']) {
      expect(await app.answer(path), path).to.equal(404);
    }
    expect(await app.answer('http://example.com/admin?x')).to.equal('admin');
  });

  it('honours prefix, sensitive and strict', async () => {
    const draw = (r) => r.get('Users/:id', params).get('dir/', says('dir'));
    const loose = await serve(draw, { prefix: '/v1/', sensitive: false });
    await loose.get('/V1/users/Ann/').expect({ id: 'Ann' });
    await loose.get('/v1/dir').expect(200);
    const strict = await serve(draw, { strict: true });
    await strict.get('/Users/Ann/').expect(404);
    await strict.get('/dir/').expect(200);
    await strict.get('/dir').expect(404);
  });

  it('runs only the first route that fits, whose next() leaves the router', async () => {
    const draw = (r) => r.get(':any', (ctx, next) => next()).get('x', says('second'));
    const app = await serve(draw, { onWarning() {} }, { rest: says('rest') });
    await app.get('/x').expect(200, 'rest');
  });

  it('serves HEAD by GET, unless a head route fits', async () => {
    const app = await serve((r) => {
      r.get('a', says('four')).get('b', says('four'));
      r.head('b', (ctx) => ctx.set('X-Head', 'own'));
      r.match('*all', says('catch-all'));
    });
    await app.head('/a').expect(200).expect('Content-Length', '4');
    await app.head('/b').expect('X-Head', 'own');
  });

  it('keeps a default out of basePath', async () => {
    const app = await serve((r) =>
      r.scope('docs{/:locale}', { defaults: { locale: 'en' } }, (s) =>
        s.get('a', (ctx) => ctx.basePath),
      ),
    );
    expect([await app.answer('/docs/a'), await app.answer('/docs/pt/a')]).to.eql([
      '/docs',
      '/docs/pt',
    ]);
  });

  it('sets the fields that @koa/router sets', async () => {
    const app = await serve((r) =>
      r.scope('users/:userId', (user) =>
        user.get(
          'posts/:id',
          (ctx) => [
            ctx.basePath,
            ctx.request.params,
            ctx.routerPath,
            ctx._matchedRoute,
            ctx.routerName,
            ctx._matchedRouteName,
            ctx.router === app.routes.router,
          ],
          { helper: 'post' },
        ),
      ),
    );
    const pattern = '/users/:userId/posts/:id';
    await app
      .get('/users/a%20b/posts/2')
      .expect(['/users/a%20b', { userId: 'a b', id: '2' }, pattern, pattern, 'post', 'post', true]);
  });
});

onEveryHost('scopes and middleware', ({ serve }) => {
  it('applies use to the routes after it, outermost first, once', async () => {
    const app = await serve((r) => {
      r.get('before', says(''));
      r.use(mark('a'), { call: mark('b') });
      r.scope('/in/', (s) =>
        s
          .use([mark('c')])
          .get('/x', mark('d'), says(''))
          .get('y', says('')),
      );
      r.get('after', says(''));
    });
    const trail = async (path) => (await app.send('GET', path)).headers['x-trail'];
    expect([
      await trail('/before'),
      await trail('/in/x'),
      await trail('/after'),
      await trail('/in/z'),
    ]).to.eql([undefined, 'abcd', 'ab', undefined]);
  });

  it('keeps a route in its scope when the outer builder is used', async () => {
    const app = await serve((r) =>
      r.scope('admin', (s) => {
        s.use(guard);
        r.get('secret', says('secret'));
      }),
    );
    await app.get('/secret').expect(404);
    await app.get('/admin/secret').expect(401);
  });

  it('guards every spelling of a path when case does not matter', async () => {
    const app = await serve((r) => r.scope('admin', (s) => s.use(guard).get('x', says('x'))), {
      sensitive: false,
    });
    await app.get('/ADMIN/x/').expect(401);
  });

  it('runs a concern in place, so its use goes on applying', async () => {
    const app = await serve((r) => {
      r.concern('guarded', (c) => c.use(guard));
      r.concern('pingable', (c) => c.get('ping', says('pong')));
      r.scope('a', (s) => s.implements('pingable', 'guarded').get('x', says('x')));
    });
    await app.get('/a/ping').expect(200, 'pong');
    await app.get('/a/x').expect(401);
  });

  it('hands a scope’s defaults and constraints down', async () => {
    const app = await serve((r) =>
      r.scope({ defaults: { tab: 'home' }, constraints: { id: /\d+/ } }, (s) =>
        s.get('list', params).get(':id{/:tab}', params),
      ),
    );
    await app.get('/list').expect({ tab: 'home' });
    await app.get('/7/news').expect({ id: '7', tab: 'news' });
    await app.get('/seven').expect(404);
  });
});

onEveryHost('two routers', ({ serveRouters }) => {
  it('keep their own params and reach each other’s helpers', async () => {
    let after;
    const first = orion((r) =>
      r
        .get(
          'x/:a',
          async (ctx, next) => {
            await next();
            after = [ctx.params, ctx.routes.samePath(1)];
          },
          { helper: 'same' },
        )
        .get('one', says(''), { helper: 'one' }),
    );
    const second = orion((r) =>
      r.get(':b/:c', (ctx) => [ctx.params, ctx.routes.samePath(1, 2), ctx.routes.onePath()], {
        helper: 'same',
      }),
    );
    const app = await serveRouters([first, second]);
    await app.get('/x/1').expect([{ b: 'x', c: '1' }, '/1/2', '/one']);
    await until(() => after);
    expect(after).to.eql([{ a: '1' }, '/x/1']);
  });
});
