import net from 'node:net';
import { Readable } from 'node:stream';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { fromExpress, toExpress } from 'koa-orion/express';
import { expressHosts } from '../../support/hosts.js';
import { serveApp, until } from '../../support/http.js';

for (const { name, express } of expressHosts) {
  describe(`toExpress, on ${name}`, () => {
    const appWith = (draw) =>
      express()
        .set('env', 'test')
        .use(toExpress(orion(draw)));

    it('sends the page of ctx.render as HTML, awaited or returned', async () => {
      const view = 'fixtures/traced.cjs';
      const app = await serveApp(
        appWith((r) => {
          r.use((ctx, next) => {
            ctx.state = { ...ctx.state, word: 'hi' };
            return next();
          });
          r.get('awaited', async (ctx) => void (await ctx.render(view)));
          r.get('returned', (ctx) => ctx.render(view, Object.freeze({})));
          r.get('typed', (ctx) => {
            ctx.status = 404;
            ctx.type = 'xml';
            return ctx.render(view);
          });
          r.get('kept', async (ctx) => [await ctx.render(view, { writeResp: false })]);
          r.get('mailed', async (ctx) => {
            ctx.state.mail = await ctx.render(view);
            return 'Sent';
          });
          r.get('missing', (ctx) => ctx.render('no.cjs'));
        })
          .set('views', 'test')
          .engine('cjs', (file, { word }, done) => done(null, word)),
      );
      await app.get('/awaited').expect(200, 'hi').expect('Content-Type', /html/);
      await app.get('/returned').expect(200, 'hi').expect('Content-Type', /html/);
      await app.get('/typed').expect(404).expect('Content-Type', /xml/);
      await app.get('/kept').expect(200, ['hi']);
      await app.get('/mailed').expect(200, 'Sent').expect('Content-Type', /plain/);
      await app.get('/missing').expect(500, /Failed to lookup view/);
    });

    it('leaves the headers of a body off the error page that replaces it', async () => {
      const refusesLate = (ctx, next) => next().then(() => ctx.throw(403));
      const app = await serveApp(
        appWith((r) => r.use(refusesLate).static('/', { dir: '.', maxAge: '1y' })),
      );
      const { status, headers } = await app.get('/LICENSE');
      expect([status, headers['cache-control'], headers['last-modified']]).to.eql([
        403,
        undefined,
        undefined,
      ]);
    });

    it('cuts the connection after the headers, whatever the error handler does', async () => {
      const app = await serveApp(
        appWith((r) => {
          r.use((ctx, next) => {
            ctx.app.silent = true;
            return next();
          });
          r.get('thrown', async (ctx) => {
            ctx.status = 200;
            await new Promise((resolve) => ctx.res.write('half', resolve));
            throw new Error('a');
          });
          r.get('unsendable', (ctx) => {
            ctx.body = { n: 1n };
            ctx.flushHeaders();
          });
          r.get('stream', ({ res }) =>
            Readable.from(
              (async function* () {
                yield 'half';
                await until(() => res.headersSent);
                throw new Error('a');
              })(),
            ),
          );
        }).use((error, req, res, _next) => res.end()),
      );
      for (const path of ['/thrown', '/unsendable', '/stream']) {
        expect(await app.answer(path).catch(({ code }) => code), path).to.equal('ECONNRESET');
      }
    });

    it('takes nothing that is thrown for leave to go on', async () => {
      const app = await serveApp(
        appWith((r) => r.get(':word', (ctx) => Promise.reject(ctx.params.word))).use((req, res) =>
          res.send('behind'),
        ),
      );
      expect([await app.answer('/route'), await app.answer('/router')]).to.eql([500, 500]);
    });

    it('leaves Express its own params, and no trace of a body that is not sent', async () => {
      const routes = orion((r) =>
        r.get(
          ':other',
          fromExpress((req, res, next) => next()),
          (ctx, next) => {
            ctx.body = 'a';
            return next();
          },
        ),
      );
      const app = await serveApp(
        express().get('/:id', toExpress(routes), (req, res) => res.status(201).end(req.params.id)),
      );
      const { text, res } = await app.get('/seven').buffer();
      expect([text, res.statusMessage]).to.eql(['seven', 'Created']);
    });

    it('takes no other spelling of a path past a guard of Express', async () => {
      const app = await serveApp(
        express()
          .use('/admin', (req, res) => res.sendStatus(401))
          .use(toExpress(orion((r) => r.get('admin/x', () => 'in')))),
      );
      const paths = [
        '/admin/x/',
        '/%61dmin/x',
        '/ADMIN/x',
        '//admin/x',
        '/a/../admin/x',
        '/admin%2Fx',
        '/admin\\x#',
      ];
      for (const path of paths) expect(await app.answer(path), path).to.be.oneOf([401, 404]);
    });

    it('lets middleware correct the address', async () => {
      const app = await serveApp(
        appWith((r) =>
          r.root((ctx) => {
            ctx.request.ip = '192.0.2.1';
            return ctx.ip;
          }),
        ),
      );
      await app.get('/').expect('192.0.2.1');
    });

    it('unwinds when the client leaves a pipeline that Express has yet to answer', async () => {
      let [held, unwound] = [0, 0];
      const app = await serveApp(
        appWith((r) => r.get('x', (ctx, next) => next().finally(() => unwound++))).use(
          () => held++,
        ),
      );
      const client = net.connect(app.port, '127.0.0.1');
      client.write('GET /x HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(3));
      await until(() => held === 3);
      expect(unwound).to.equal(0);
      client.destroy();
      await until(() => unwound === 3);
    });
  });
}
