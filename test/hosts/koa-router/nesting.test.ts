import Router from '@koa/router';
import { expect } from 'chai';
import mount from 'koa-mount';
import { orion } from 'koa-orion';
import { koaHosts, mark, params, says } from '../../support/hosts.js';
import { serveApp } from '../../support/http.js';
import { attach, connect } from '../../support/sockets.js';

const draw = (r) => {
  r.root((ctx) => ctx.routes.rootPath());
  r.subdomain('staff', (staff) => staff.get('pay', says('pay')));
  r.get('posts/new', says('new'));
  r.get('posts/:id', (ctx) => ctx.routes.postPath(ctx.params.id), {
    helper: 'post',
    constraints: { id: /\d+/ },
  });
  r.put('posts/:id', (ctx) => `${ctx.method} ${ctx.params.id}`);
  r.get('archive{/:year}', (ctx) => ctx.params.year, { defaults: { year: '2026' } });
  r.get('report', says('csv'), { accept: 'csv' }).get('report', () => ({}), { accept: 'json' });
  r.get('passes', (ctx, next) => next()).get('*all', says('all'), {
    constraints: { all: 'passes' },
  });
  r.scope('blog', (blog) => blog.redirect('old', 'new'));
  r.mount((ctx) => void (ctx.body = ctx.path), { at: 'legacy' });
  r.ws('live', (socket, ctx) => socket.send(ctx.routes.postPath(1)));
};

const REQUESTS = [
  ['GET', '/'],
  ['GET', '/pay'],
  ['GET', '/pay', { host: 'staff.example.com' }],
  ['POST', '/pay'],
  ['GET', '/posts/new'],
  ['GET', '/posts/7'],
  ['HEAD', '/posts/7'],
  ['GET', '/posts/seven'],
  ['GET', '/posts/%ff'],
  ['DELETE', '/posts/7'],
  ['OPTIONS', '/posts/7'],
  ['POST', '/posts/a%20b', { 'x-http-method-override': 'PUT' }],
  ['GET', '/archive'],
  ['GET', '/report.json'],
  ['GET', '/report', { accept: 'application/json' }],
  ['GET', '/report', { accept: 'image/png' }],
  ['GET', '/passes'],
  ['GET', '/blog/old'],
  ['POST', '/legacy/a/b'],
  ['GET', '/live'],
  ['GET', '/nowhere'],
];

const NESTINGS = {
  'use(path)': ['/api', (routes) => new Router().use('/api', routes)],
  'use()': ['', (routes) => new Router().use(routes)],
  'a list of paths': ['/v2', (routes) => new Router().use(['/v1', '/v2'], routes)],
  'the prefix option': ['/api', (routes) => new Router({ prefix: '/api' }).use(routes)],
  'a late prefix': ['/b', (routes) => new Router({ prefix: '/a' }).use(routes).prefix('/b')],
  'a param in the prefix': ['/orgs/a%20b', (routes) => new Router().use('/orgs/:org', routes)],
  'two routers': [
    '/a/b',
    (routes) => new Router().use('/a', new Router().use('/b', routes).routes()),
  ],
  exclusive: ['/api', (routes) => new Router({ exclusive: true }).use('/api', routes)],
  'routes.router': ['/api', (routes) => new Router().use('/api', routes.router.routes())],
};

for (const { name, Koa } of koaHosts) {
  const serveIn = (outer) =>
    serveApp(
      new Koa()
        .on('error', () => {})
        .use(outer.routes())
        .use(outer.allowedMethods()),
    );

  describe(`nested in @koa/router, on ${name}`, () => {
    for (const [way, [prefix, nest]] of Object.entries(NESTINGS)) {
      it(`answers as under koa-mount, with ${way}`, async () => {
        const routes = orion(draw);
        const nested = await serveIn(nest(routes));
        const mounted = await serveApp(
          new Koa().on('error', () => {}).use(mount(prefix || '/', orion(draw))),
        );
        for (const [method, path, headers] of REQUESTS) {
          const [got, wanted] = await Promise.all(
            [nested, mounted].map(async (app) => {
              const answer = await app.send(method, prefix + path, headers);
              return [answer.status, answer.text, answer.headers.allow, answer.headers.location];
            }),
          );
          expect(got, `${method} ${path}`).to.eql(wanted);
        }
        expect(await nested.answer(`${prefix}/pay`)).to.equal(404);
        attach(routes, nested.server);
        const peer = await connect(nested.port, `${prefix}/live`);
        expect(await peer.received(1)).to.eql([`${prefix}/posts/1`]);
      });
    }

    it('keeps the outer router’s middleware, params, param callbacks, names and routes', async () => {
      const routes = orion((r) =>
        r
          .get('posts/new', params)
          .get('posts/:id', (ctx) => [ctx.params, ctx.path, ctx._matchedRoute], { helper: 'post' }),
      );
      const outer = new Router()
        .param('id', (id, ctx, next) => (id === '1' ? next() : ctx.throw(403)))
        .use('/:org', mark('m'), routes)
        .post('/:org/posts/:n', (ctx) => void (ctx.body = 'old'));
      const app = await serveIn(outer);
      await app.get('/acme/posts/new').expect({ org: 'acme' }).expect('X-Trail', 'm');
      await app
        .get('/acme/posts/1')
        .expect([{ org: 'acme', id: '1' }, '/acme/posts/1', '/:org/posts/:id']);
      await app.get('/acme/posts/2').expect(403);
      await app.post('/acme/posts/2').expect('old');
      expect(outer.url('post', 'acme', 1)).to.equal('/acme/posts/1');

      outer.param('org', (org, ctx) => ctx.throw(401, org));
      await app.get('/acme/posts/1').expect(401, 'acme');
    });

    it('is not a way round the outer router’s guards, by an override or an extension', async () => {
      const deny = (ctx) => ctx.throw(403, `No ${ctx.params.n ?? 'way'}`);
      const outer = new Router()
        .put('/api/posts/:n', deny)
        .use('/api/report', deny)
        .get('/api', deny)
        .use('/api', orion(draw));
      const app = await serveIn(outer);
      await app.post('/api/posts/1').set('X-HTTP-Method-Override', 'PUT').expect(403, 'No 1');
      await app.get('/api/report.json').expect(403, 'No way');
      expect(await app.answer('/api//')).to.equal(404);
      await app.get('/api/posts/1').expect(200);
    });

    it('runs steps that are added to a layer after its first request', async () => {
      const outer = new Router().use(orion((r) => r.get('a', mark('own'), (ctx, next) => next())));
      const app = await serveIn(outer);
      await app.get('/a').expect(404);
      outer.stack[0].stack.unshift((ctx, next) => {
        ctx.state.word = 'late';
        return next();
      });
      outer.stack[0].stack.push((ctx) => void (ctx.body = ctx.state.word));
      await app.get('/a').expect('X-Trail', 'own').expect(200, 'late');
    });

    it('runs a guard that is a route, is spelled otherwise, or follows other routes', async () => {
      const deny = (ctx) => ctx.throw(403, `No ${ctx.request.params.n ?? 'way'}`);
      const passing = orion((r) => r.get('*all', (ctx, next) => next()));
      const guarded = orion((r) => {
        r.match('report', () => ({}), { accept: 'json' });
        r.get("it's", says('open')).get('a|b', says('open'));
      });
      const outer = new Router()
        .use('/:org', passing)
        .get('/:n/report', deny)
        .put('/:n/report', deny)
        .use(["/acme/it's", '/acme/a%7Cb'], deny)
        .use('/:org', guarded);
      const app = await serveIn(outer);
      await app.get('/acme/report.json').expect(403, 'No acme');
      await app.post('/acme/report.json').set('X-HTTP-Method-Override', 'PUT').expect(403);
      await app.post('/acme/report.json').expect(200);
      await app.get('/acme/it%27s').expect(403);
      await app.get('/acme/a|b').expect(403);
    });

    it('leaves a router that goes by specificity its most specific route', async () => {
      const outer = new Router({ exclusive: 'specificity' })
        .use(orion(draw))
        .get('/posts/:slug', (ctx) => (ctx.body = 'post'))
        .get('/:kind/:slug', (ctx) => (ctx.body = 'any'));
      await (await serveIn(outer)).get('/posts/seven').expect('post');
    });

    it('tries a path with and without an optional prefix', async () => {
      const routes = orion((r) =>
        r.get('about', (ctx) => [ctx.params, ctx.routes.aboutPath()], { helper: 'about' }),
      );
      const app = await serveIn(new Router().use('{/:lang}', routes));
      await app.get('/about').expect([{}, '/about']);
      await app.get('/de/about').expect([{ lang: 'de' }, '/de/about']);
    });

    it('leaves an exclusive router its own route for another method', async () => {
      const outer = new Router({ exclusive: true }).post('/archive', (ctx) => (ctx.body = 'old'));
      const app = await serveIn(outer.use(orion(draw)));
      await app.post('/archive').expect('old');
      await app.get('/archive').expect('2026');
    });

    it('keeps its constraints where routes.router is used as the middleware', async () => {
      const app = await serveApp(new Koa().use(orion(draw).router.prefix('/v1').routes()));
      expect(await app.answer('/v1/pay')).to.equal(404);
      expect(await app.answer('/v1/pay', { host: 'staff.example.com' })).to.equal('pay');
    });
  });
}
