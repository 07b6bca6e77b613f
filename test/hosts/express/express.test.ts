import { expect } from 'chai';
import session from 'express-session';
import helmet from 'helmet';
import { Controller, orion } from 'koa-orion';
import { fromExpress, toExpress } from 'koa-orion/express';
import { expressHosts, onEveryHost, says } from '../../support/hosts.js';
import { serveApp } from '../../support/http.js';
import { attach, connect } from '../../support/sockets.js';

for (const { name, express } of expressHosts) {
  describe(`toExpress, on ${name}`, () => {
    it('shares body, locals, address and mount path', async () => {
      const routes = orion((r) =>
        r.post(
          'x',
          (ctx) => [ctx.request.body, ctx.state.user, ctx.ip, ctx.originalUrl, ctx.routes.xPath()],
          { helper: 'x' },
        ),
      );
      const app = await serveApp(
        express()
          .set('trust proxy', 1)
          .use(express.json(), (req, res, next) => {
            res.locals.user = 'ann';
            return next();
          })
          .use('/:shop', toExpress(routes)),
      );
      await app
        .post('/acme/x')
        .set('X-Forwarded-For', '192.0.2.1, 192.0.2.2')
        .send({ a: 1 })
        .expect([{ a: 1 }, 'ann', '192.0.2.2', '/acme/x', '/acme/x']);
    });

    it('trusts forwarded headers only from the proxies that Express trusts', async () => {
      const app = await serveApp(
        express()
          .set('trust proxy', '192.0.2.1')
          .use(toExpress(orion((r) => r.root((ctx) => ctx.hostname)))),
      );
      await app.get('/').set('X-Forwarded-Host', 'evil.test').expect('127.0.0.1');
    });

    it('hands an unmatched request on untouched, and a form it has read parsed', async () => {
      const routes = orion((r) => r.get('x', says('ours'), { helper: 'x' }), {
        methodOverride: { param: true },
      });
      const app = await serveApp(
        express()
          .use(toExpress(routes), express.urlencoded({ extended: true }))
          .post('/x', (req, res) => res.json([req.body.a, res.locals.routes.xPath()])),
      );
      await app.post('/x').send('a=1&_method=PUT').expect(200, ['1', '/x']);
      expect((await app.put('/x').expect(404)).headers).not.to.have.property('allow');
    });

    it('gives errors to next(), also those of sending the body', async () => {
      const circular = {};
      circular.self = circular;
      const routes = orion((r) =>
        r
          .get('thrown', (ctx) => {
            ctx.body = 'half';
            return Promise.reject(new Error('boom'));
          })
          .get('circular', () => circular),
      );
      const app = await serveApp(express().set('env', 'test').use(toExpress(routes)));
      await app.get('/thrown').expect(500, /boom/);
      await app.get('/circular').expect(500, /circular/);
    });

    it('renders with the app’s view engine', async () => {
      class FixturesController extends Controller {
        show() {
          return this.render('traced.cjs', { word: 'hi' });
        }
      }
      const routes = orion((r) => r.root({ controller: FixturesController, action: 'show' }));
      const engine = (file, locals, done) =>
        done(null, `${locals.word} ${locals.routes.rootPath()}`);
      const app = await serveApp(
        express().set('views', 'test').engine('cjs', engine).use(toExpress(routes)),
      );
      await app.get('/').expect('hi /').expect('Content-Type', /html/);
    });

    it('lets express-session guard a socket, and save at the handshake', async () => {
      const routes = orion((r) => {
        r.ws(
          'join',
          fromExpress((req, res, next) => {
            req.session.user = 'ann';
            return next();
          }),
          (socket) => socket.send('joined'),
        );
        r.use((ctx, next) => (ctx.req.session.user ? next() : ctx.throw(401)));
        r.ws('live', (socket, ctx) => socket.send(ctx.req.session.user));
      });
      const app = await serveApp(
        express()
          .set('env', 'test')
          .use(
            session({ secret: 's', resave: false, saveUninitialized: false }),
            toExpress(routes),
          ),
      );
      attach(routes, app.server);
      expect((await connect(app.port, '/live')).status).to.equal(401);
      const [cookie] = (await connect(app.port, '/join')).headers['set-cookie'][0].split(';');
      expect(await (await connect(app.port, '/live', { headers: { cookie } })).received(1)).to.eql([
        'ann',
      ]);
    });
  });
}

onEveryHost('fromExpress', ({ serve, express = expressHosts[1].express }) => {
  it('runs helmet and a body parser as middleware', async () => {
    const app = await serve((r) =>
      r
        .use(fromExpress(helmet()), fromExpress(express.json()))
        .post('x', (ctx) => ctx.request.body)
        .get('empty', () => {}),
    );
    await app
      .post('/x')
      .send({ a: 1 })
      .expect({ a: 1 })
      .expect('X-Content-Type-Options', 'nosniff');
    await app.get('/empty').expect(200, '');
  });

  it('runs a handler or a whole router, and waits for its answer', async () => {
    const legacy = express
      .Router()
      .get('/:id', (req, res) => setImmediate(() => res.status(201).send(req.params.id)));
    const app = await serve((r) =>
      r
        .get(
          'own/:id',
          fromExpress((req, res) => res.send(req.params.id)),
        )
        .mount(fromExpress(legacy), { at: 'old' }),
    );
    await app.get('/own/1').expect(200, '1');
    await app.get('/old/2').expect(201, '2');
    await app.get('/old/2/3').expect(404);
  });

  it('turns next(error) and rejections into errors, and next("route") into leaving', async () => {
    const app = await serve((r) => {
      r.get(
        'error',
        fromExpress((req, res, next) => next(new Error('a'))),
        says('in'),
      );
      r.get(
        'reject',
        fromExpress(() => Promise.reject(new Error('b'))),
        says('in'),
      );
      r.get(
        'skip',
        fromExpress((req, res, next) => next('route')),
        says('in'),
      );
    });
    expect([
      await app.answer('/error'),
      await app.answer('/reject'),
      await app.answer('/skip'),
    ]).to.eql([500, 500, 404]);
    expect(app.errors.map(({ message }) => message)).to.eql(['a', 'b']);
  });
});
