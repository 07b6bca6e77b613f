import Router15 from '@koa/router';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import Router7 from 'koa-router7';
import Router10 from 'koa-router10';
import Router12 from 'koa-router12';
import Router13 from 'koa-router13';
import { koaHosts, says } from '../../support/hosts.js';
import { serveApp } from '../../support/http.js';

const OLDER = {
  'koa-router 7': Router7,
  'koa-router 10': Router10,
  '@koa/router 12.0.0': Router12,
  '@koa/router 13': Router13,
};
const passOn = (ctx, next) => next();
const deny = (ctx) => ctx.throw(403);

for (const { name: koa, Koa } of koaHosts) {
  const serve = (...middleware) => {
    const app = new Koa().on('error', () => {});
    for (const each of middleware) app.use(each);
    return serveApp(app);
  };

  for (const [name, Router] of Object.entries({ ...OLDER, '@koa/router 15': Router15 })) {
    const users = () =>
      new Router()
        .get('/', (ctx) => void (ctx.body = 'home'))
        .get('/users/:id', (ctx) => void (ctx.body = `user ${ctx.params.id}`));

    describe(`${name} beside Orion, on ${koa}`, () => {
      for (const at of ['', '/old', '/orgs/:org']) {
        it(`routes by the path when it is mounted at '${at}'`, async () => {
          const app = await serve(orion((r) => r.mount(users().routes(), { at: at || '/' })));
          const prefix = at.replace(':org', 'acme');
          expect(await app.answer(`${prefix}/`)).to.equal('home');
          expect(await app.answer(`${prefix}/users/7`)).to.equal('user 7');
          expect(await app.answer(`${prefix}/nothing`)).to.equal(404);
        });
      }

      it('routes by the path after a route or a mount has called next()', async () => {
        const passing = new Router().get('/:id', passOn);
        for (const draw of [
          (r) => r.get('users/:name', passOn),
          (r) => r.mount(passOn),
          (r) => r.mount(passing.routes(), { at: 'users' }),
          (r) =>
            r.mount(
              orion((inner) => inner.get(':name', passOn)),
              { at: 'users' },
            ),
        ]) {
          const app = await serve(orion(draw), users().routes());
          expect(await app.answer('/users/7'), String(draw)).to.equal('user 7');
        }
      });

      it('leaves the pattern that matched last in ctx.routerPath', async () => {
        const log = async (ctx, next) => {
          await next();
          ctx.set('X-Pattern', ctx.routerPath);
        };
        const routes = orion((r) => r.get(':kind/:name', passOn));
        const app = await serve(log, routes, users().routes());
        await app.get('/posts/7').expect(404).expect('X-Pattern', '/:kind/:name');
        // Version 7 only reads the field.
        const pattern = Router === Router7 ? '/:kind/:name' : '/users/:id';
        await app.get('/users/7').expect(200).expect('X-Pattern', pattern);
      });
    });
  }

  for (const [name, Router] of Object.entries(OLDER)) {
    describe(`an app that keeps ${name}, on ${koa}`, () => {
      const REQUESTS = [
        ['GET', '/admin/users'],
        ['GET', '/ADMIN/users'],
        ['GET', '/shop/items'],
        ['GET', '/shop/items/7'],
        ['GET', '/files/a/b'],
        ['PUT', '/files/a'],
        ['OPTIONS', '/files/a'],
        ['GET', '/nothing'],
      ];
      const old = () =>
        new Router()
          .use('/admin', new Router().use(deny).get('/users', says('secret')).routes())
          .use('/shop', new Router().use('/', deny).get('/items/:id?', says('secret')).routes())
          .get('/files/(.*)', (ctx) => void (ctx.body = ctx.params[0]));
      const answersOf = (app) =>
        Promise.all(
          REQUESTS.map(async ([method, path]) => {
            const { status, text, headers } = await app.send(method, path);
            return [method, path, status, text, headers.allow];
          }),
        );

      it('answers as before with orion() in front of it, or mounted in orion()', async () => {
        const router = old();
        const before = await answersOf(await serve(router.routes(), router.allowedMethods()));
        expect(before.map((answer) => answer[2])).to.include.members([200, 403, 404, 405]);
        const draw = (r) => r.get('health', says('ok'));
        for (const app of [
          await serve(orion(draw), router.routes(), router.allowedMethods()),
          await serve(
            orion((r) => draw(r).mount(router.routes())),
            router.allowedMethods(),
          ),
        ]) {
          expect(await answersOf(app)).to.eql(before);
          expect(await app.answer('/health')).to.equal('ok');
        }
      });
    });
  }

  it(`gives koa-router 7 the routerPath that the app has set, on ${koa}`, async () => {
    const rewrite = (ctx, next) => {
      ctx.routerPath = '/login';
      return next();
    };
    const old = new Router7().get('/login', (ctx) => void (ctx.body = 'login'));
    const app = await serve(
      rewrite,
      orion((r) => r.get('page', passOn)),
      old.routes(),
    );
    expect(await app.answer('/page')).to.equal('login');
  });
}
