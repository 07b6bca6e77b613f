import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import session from 'express-session';
import bodyParser from 'koa-bodyparser';
import { orion } from 'koa-orion';
import { fromExpress } from 'koa-orion/express';
import websockify from 'koa-websocket';
import multer from 'multer';
import { defer, scratchFolder } from '../../support/cleanup.js';
import { expressHosts, koaHosts, onEveryHost, says } from '../../support/hosts.js';
import { start, until } from '../../support/http.js';
import { connect } from '../../support/sockets.js';

const passes = fromExpress((req, res, next) => next());
const never = () => new Promise(() => {});

/** Middleware that collects what the Koa app is told of, which under Express is only printed. */
const reportTo = (messages) => (ctx, next) => {
  ctx.app.removeAllListeners('error').on('error', ({ message }) => messages.push(message));
  return next();
};

onEveryHost('fromExpress', ({ serve, Koa }) => {
  const serveOne = (handler, ...rest) => serve((r) => r.get('x', fromExpress(handler), ...rest));

  const failures = {
    'sendFile of a missing file': [404, (req, res) => res.sendFile(join(scratchFolder(), 'no'))],
    'sendFile of a folder': [404, (req, res) => res.sendFile(scratchFolder())],
    'download of a missing file': [404, (req, res) => res.download(join(scratchFolder(), 'no'))],
    'format with no fitting type': [406, (req, res) => res.format({ json: () => res.json(1) })],
    'render of a missing view': [
      500,
      (req, res) => {
        if (!Koa) req.app.engine('cjs', () => {});
        setImmediate(() => res.render('no.cjs'));
      },
    ],
    'a rejection with nothing': [500, () => Promise.reject(undefined)],
    'next({ status })': [403, (req, res, next) => next({ status: 403 })],
    'a status, then an error': [409, (req, res, next) => next(res.status(409) && new Error('a'))],
  };
  for (const [what, [status, handler]] of Object.entries(failures)) {
    it(`throws or passes on after ${what}, for a ${status}`, async () => {
      const app = await serve((r) => {
        r.use((ctx, next) => next().catch((error) => void (ctx.status = error.status ?? 500)));
        r.get('x', passes, fromExpress(handler));
      });
      expect(await app.answer('/x', { Accept: 'text/html' })).to.equal(status);
    });
  }

  it('answers when a later handler fails through req.next', async () => {
    const app = await serve((r) =>
      r.get('x', passes, (ctx) => {
        ctx.respond = false;
        ctx.res.sendFile(join(scratchFolder(), 'no'));
      }),
    );
    expect(await app.answer('/x')).to.equal(404);
  });

  it('cuts the connection on an error after the headers', async () => {
    const app = await serveOne((req, res, next) => {
      if (!Koa) req.app.set('env', 'test');
      res.write('half', () => next(new Error('a')));
    });
    expect(await app.answer('/x').catch(({ code }) => code)).to.equal('ECONNRESET');
    expect(app.errors.map(({ message }) => message)).to.eql(['a']);
  });

  const afterwards = {
    'a rejection after next()': async (req, res, next) => {
      next();
      throw new Error('late');
    },
    'a throw after next()': (req, res, next) => {
      next();
      throw new Error('late');
    },
    'next(error) after the answer': (req, res, next) => {
      res.on('close', () => next(new Error('late'))).send('ok');
    },
    'a write after the end': (req, res) => void res.end('ok').write('more'),
  };
  for (const [what, handler] of Object.entries(afterwards)) {
    it(`reports ${what}`, async () => {
      const reported = [];
      const app = await serve((r) =>
        r.get('x', reportTo(reported), fromExpress(handler), says('ok')),
      );
      expect(await app.answer('/x')).to.equal('ok');
      await until(() => reported.length > 0);
      expect(reported.join()).to.match(/^(late|write after end)$/);
    });
  }

  it('lets a timeout fail a request that it has passed on', async () => {
    const timeout = (req, res, next) => {
      setTimeout(next, 1, Object.assign(new Error('slow'), { status: 503 }));
      next();
    };
    expect(await (await serveOne(timeout, never)).answer('/x')).to.equal(503);
  });

  it('goes by the first call of next', async () => {
    let runs = 0;
    const count = () => String(++runs);
    const twice = await serveOne((req, res, next) => {
      next();
      return next();
    }, count);
    const refused = await serveOne((req, res, next) => {
      next({ status: 401 });
      return next();
    }, count);
    expect([await twice.answer('/x'), await refused.answer('/x'), runs]).to.eql(['1', 401, 1]);
  });

  it('unwinds when the client leaves, also from a pipeline, and opens no guard', async () => {
    const held = [];
    let [unwound, reached] = [0, 0];
    const app = await serve((r) => {
      r.use((ctx, next) => next().finally(() => unwound++));
      r.use(fromExpress((req, res, next) => held.push(next)));
      r.get('x', () => void reached++);
    });
    const client = net.connect(app.port, '127.0.0.1');
    client.write('GET /x HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(15));
    await until(() => held.length === 15);
    client.destroy();
    await until(() => unwound === 15);
    for (const next of held) next();
    await new Promise(setImmediate);
    expect(reached).to.equal(0);
  });

  it("gives the rest of the app the whole path after next('route') in a mount", async () => {
    const skips = fromExpress((req, res, next) => next('route'));
    const app = await serve((r) => r.mount(skips, { at: 'old' }), {}, { rest: (req) => req.url });
    expect(await app.answer('/old/admin?a=1')).to.equal('/old/admin?a=1');
  });

  it("answers a preflight whose middleware says next('route')", async () => {
    const app = await serveOne((req, res, next) => next('route'), says('in'));
    const asking = { 'Access-Control-Request-Method': 'GET', Origin: 'http://a.test' };
    expect(await app.answer('/x', asking, 'OPTIONS')).to.equal(204);
  });

  it('carries a status both ways, with its own text', async () => {
    const app = await serve((r) => {
      r.get(
        'in',
        fromExpress((req, res, next) => {
          res.status(202);
          return next();
        }),
        says('ok'),
      );
      r.get(
        'out',
        (ctx, next) => {
          ctx.status = 201;
          return next();
        },
        fromExpress((req, res) => res.sendStatus(410)),
      );
    });
    await app.get('/in').expect(202, 'ok');
    expect((await app.get('/out')).res.statusMessage).to.equal('Gone');
  });

  it('keeps the async context that middleware opens, and the one around it', async () => {
    const [outer, inner] = [new AsyncLocalStorage(), new AsyncLocalStorage()];
    defer(() => {
      outer.disable();
      return inner.disable();
    });
    const pool = AsyncLocalStorage.snapshot();
    const app = await serve((r) =>
      r.get(
        'x',
        (ctx, next) => outer.run('a', next),
        fromExpress((req, res, next) => pool(() => setImmediate(next))),
        fromExpress((req, res, next) => inner.run('b', next)),
        () => [outer.getStore(), inner.getStore()],
      ),
    );
    await app.get('/x').expect(['a', 'b']);
  });

  it('shares what middleware rewrites or replaces', async () => {
    const rewrite = (req, res, next) => {
      Object.assign(req, { url: '/y?b=2', user: 'ann', body: { clean: true } });
      res.locals = { ...res.locals, n: 1 };
      next();
    };
    const app = await serve((r) =>
      r.post(
        'x',
        bodyParser(),
        fromExpress(rewrite),
        fromExpress((req, res, next) => {
          res.locals.path = req.path;
          return next();
        }),
        ({ query, req, request, state }) => [query, req.user, request.body, state.n, state.path],
      ),
    );
    await app
      .post('/x?a=1')
      .send({ a: 1 })
      .expect([{ b: '2' }, 'ann', { clean: true }, 1, '/y']);
  });

  it('sends a body through middleware that wraps write and end', async () => {
    const shout = (req, res, next) => {
      const { end } = res;
      res.end = (text) => {
        setImmediate(() => end.call(res, text.toUpperCase()));
        return res;
      };
      next();
    };
    expect(await (await serveOne(shout, says('ok'))).answer('/x')).to.equal('OK');
  });

  it('keeps a session, and takes an upload', async () => {
    const app = await serve((r) => {
      r.use(fromExpress(session({ secret: 's', resave: false, saveUninitialized: false })));
      r.post('x', fromExpress(multer().single('file')), ({ req, request }) => {
        req.session.note = `${request.body.title} ${req.file.buffer}`;
      });
      r.get('x', (ctx) => ctx.req.session.note);
    });
    const { headers } = await app
      .post('/x')
      .field('title', 'a')
      .attach('file', Buffer.from('b'), 'f');
    await app.get('/x').set('Cookie', headers['set-cookie']).expect('a b');
  });

  for (const { name, express } of expressHosts) {
    describe(`with parts of ${name}`, () => {
      it('parses a body once, whichever parser is first', async () => {
        const parsers = [express.json(), express.urlencoded({ extended: true })].map(fromExpress);
        const echo = fromExpress((req, res) => res.json(req.body));
        const app = await serve((r) => {
          r.post('koa', bodyParser(), ...parsers, echo);
          r.post('express', ...parsers, bodyParser(), echo);
          r.post('between', parsers[0], bodyParser(), parsers[1], echo);
        });
        for (const path of ['/koa', '/express', '/between']) {
          await app.post(path).send({ a: 1 }).expect(200, { a: 1 });
          await app.post(path).send('a=1').expect(200, { a: '1' });
        }
        await app.post('/express').type('json').send('{').expect(400);
      });

      it('tells a router where it is mounted', async () => {
        const where = (req, res) => res.json([req.baseUrl, req.url, req.originalUrl]);
        const router = fromExpress(express.Router().use('/in', where));
        const app = await serve(
          (r) => r.get('own', fromExpress(where)).mount(router, { at: 'old' }),
          {},
          { at: '/v2' },
        );
        await app.get('/v2/own').expect(['/v2', '/own', '/v2/own']);
        await app.get('/v2/old/in/x?a').expect(['/v2/old/in', '/x?a', '/v2/old/in/x?a']);
      });

      it('serves static files', async () => {
        const root = scratchFolder();
        mkdirSync(join(root, 'sub'));
        writeFileSync(join(root, 'a.txt'), 'hello');
        const app = await serve((r) => r.mount(fromExpress(express.static(root)), { at: 'f' }));
        await app.get('/f/a.txt').set('Range', 'bytes=0-1').expect(206, 'he');
        await app.get('/f/sub').expect(301).expect('Location', '/f/sub/');
        await app.get('/f/no').expect(404);
      });

      it('runs a whole app, with its own settings and else those around it', async () => {
        const tell = (req, res) => res.json([req.ip, req.secure, req.subdomains, req.query]);
        const heir = express().set('query parser', 'extended').use(tell);
        const wary = express().set('trust proxy', false).use(express().use(tell));
        const app = await serve(
          (r) =>
            r.mount(fromExpress(heir), { at: 'heir' }).mount(fromExpress(wary), { at: 'wary' }),
          {},
          { proxy: true },
        );
        const forwarded = {
          'X-Forwarded-For': '192.0.2.1',
          'X-Forwarded-Proto': 'https',
          'X-Forwarded-Host': 'a.b.test',
        };
        const [ip, secure, subdomains, query] = (await app.get('/heir?a=1').set(forwarded)).body;
        expect([ip, secure, subdomains, query]).to.eql(['192.0.2.1', true, ['a'], { a: '1' }]);
        expect((await app.get('/heir?a[b]=1')).body[3]).to.eql({ a: { b: '1' } });
        await app.get('/wary').set(forwarded).expect(['127.0.0.1', false, [], {}]);
      });

      it('takes an app’s settings away when it passes the request on', async () => {
        const inner = express().set('json spaces', 2).set('trust proxy', true);
        const app = await serveOne(
          inner,
          fromExpress((req, res) => res.json([req.ip])),
        );
        expect(await app.answer('/x', { 'X-Forwarded-For': '192.0.2.1' })).to.equal(
          '["127.0.0.1"]',
        );
      });
    });
  }
});

for (const { name, Koa } of koaHosts) {
  it(`fromExpress refuses a socket of koa-websocket, on ${name}`, async () => {
    const deny = fromExpress((req, res) => res.sendStatus(401));
    const app = websockify(new Koa());
    app.ws.use(orion((r) => r.ws('live', deny, (socket) => socket.send('in'))).ws);
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const peer = await connect((await start(server)).port, '/live');
    expect(await peer.closed).to.eql([4401, 'Unauthorized']);
  });
}
