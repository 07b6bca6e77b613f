import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import Router from '@koa/router';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { defer } from '../support/cleanup.js';
import { koaHosts } from '../support/hosts.js';
import { serveApp, until } from '../support/http.js';

/** Wraps a setter as a plugin would, until the test ends. */
function patchSetter(owner, key, change) {
  const own = Object.getOwnPropertyDescriptor(owner, key);
  const original = own ?? Object.getOwnPropertyDescriptor(Object.getPrototypeOf(owner), key);
  defer(() => own && Object.defineProperty(owner, key, own));
  Object.defineProperty(owner, key, {
    ...original,
    set(value) {
      original.set.call(this, change(value));
    },
  });
}

const setsBody = (ctx) => void Object.assign(ctx, { status: 200, body: 'set' });

for (const { name, Koa } of koaHosts) {
  describe(`a patch of Koa’s response, on ${name}`, () => {
    const places = {
      'Koa’s prototype': (app) => Object.getPrototypeOf(app.response),
      'app.response': (app) => app.response,
    };
    for (const [place, ownerIn] of Object.entries(places)) {
      it(`applies on every path if it is put on ${place} after a request`, async () => {
        const app = new Koa()
          .use(orion((r) => r.get('set', setsBody).get('returned', () => 'returned')))
          .use(setsBody);
        const site = await serveApp(app);
        await site.get('/set').expect(200, 'set');
        patchSetter(ownerIn(app), 'body', (body) => `${body}!`);
        patchSetter(ownerIn(app), 'status', () => 202);
        await site.get('/set').expect(202, 'set!');
        await site.get('/returned').expect(202, 'returned!');
        await site.get('/elsewhere').expect(202, 'set!');
      });
    }

    it('applies if earlier middleware has put it on the request’s own response', async () => {
      const patches = (ctx, next) => {
        const { get, set } = Object.getOwnPropertyDescriptor(
          Object.getPrototypeOf(ctx.app.response),
          'body',
        );
        Object.defineProperty(ctx.response, 'body', {
          configurable: true,
          get,
          set: (body) => set.call(ctx.response, `${body}!`),
        });
        return next();
      };
      const site = await serveApp(new Koa().use(patches).use(orion((r) => r.root(() => 'text'))));
      await site.get('/').expect('text!');
    });
  });

  describe(`a request that no route takes, on ${name}`, () => {
    it('has nothing added to its response or its socket, even after a routed one', async () => {
      const describeObjects = (ctx) => {
        const { app, response, socket } = ctx;
        ctx.body = {
          app: Reflect.ownKeys(app.response).map(String),
          response: Reflect.ownKeys(response).map(String),
          methods: [Object.hasOwn(ctx, 'onerror'), Object.hasOwn(socket, 'destroySoon')],
        };
      };
      const routes = orion((r) => r.get('x', async () => new PassThrough().end('routed')));
      const plain = await serveApp(new Koa().use(describeObjects));
      const site = await serveApp(new Koa().use(routes).use(describeObjects));
      expect(await site.answer('/x')).to.equal('routed');
      for (const path of ['/x', '/elsewhere']) {
        const send = (it) => it.send('POST', path, { connection: 'close' }, 'body');
        expect((await send(site)).json).to.eql((await send(plain)).json);
      }
    });

    it('may still send its whole body after the router’s 405', async () => {
      const site = await serveApp(new Koa().use(orion((r) => r.get('x', () => 'x'))));
      const accepted = once(site.server, 'connection');
      const client = connect({ port: site.port, host: '127.0.0.1', allowHalfOpen: true });
      defer(() => client.destroy());
      const rest = Buffer.alloc(4_000_000);
      client.write(
        `POST /x HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: ${rest.length}\r\n\r\n`,
      );
      const [socket] = await accepted;
      const [[head]] = await Promise.all([once(client, 'data'), once(client, 'end')]);
      expect(String(head)).to.match(/^HTTP\/1.1 405/);
      client.write(rest);
      await until(() => socket.destroyed);
      expect(socket.bytesRead).to.be.above(rest.length);
    });
  });

  describe(`middleware that does not await next(), on ${name}`, () => {
    const forgets = (ctx, next) => void next();
    const apps = {
      'in the app': (handler) => new Koa().use(forgets).use(orion((r) => r.root(handler))),
      'in the routes': (handler) => new Koa().use(orion((r) => r.use(forgets).root(handler))),
    };
    for (const [place, appWith] of Object.entries(apps)) {
      for (const method of ['GET', 'HEAD']) {
        it(`gives the 404 of @koa/router to a ${method}, ${place}`, async () => {
          const steps = new EventEmitter();
          const handler = async (ctx) => {
            await once(steps, 'go');
            ctx.body = 'late';
          };
          const responseOf = async (app) => {
            const { status, headers, text } = await (await serveApp(app)).send(method, '/');
            steps.emit('go');
            return [status, headers['content-type'], text];
          };
          const usual = new Koa().use(forgets).use(new Router().get('/', handler).routes());
          const expected = await responseOf(usual);
          expect(expected[0]).to.equal(404);
          expect(await responseOf(appWith(handler))).to.eql(expected);
        });
      }
    }
  });
}
