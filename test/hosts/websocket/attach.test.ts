import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import Koa from 'koa';
import mount from 'koa-mount';
import { channel, orion } from 'koa-orion';
import { WebSocketServer } from 'ws';
import { defer } from '../../support/cleanup.js';
import { guard, onEveryHost, says, serve } from '../../support/hosts.js';
import { serveApp, start, until } from '../../support/http.js';
import { attach, connect, HANDSHAKE, TLS_CLIENT, TLS_SERVER } from '../../support/sockets.js';

const hello = (socket) => socket.send('hello');
const echoBody = async (ctx) => `got ${(await ctx.req.toArray()).join('')}`;
const H2C = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };

onEveryHost('attach', (host) => {
  async function serve(draw, options, settings) {
    const app = await host.serve(draw, {}, settings);
    return Object.assign(app, { attachment: attach(app.routes, app.server, options) });
  }

  it('sends the headers and cookies that middleware sets, even after next()', async () => {
    const app = await serve(
      (r) =>
        r
          .use(async (ctx, next) => {
            ctx.cookies.set('a', '1');
            await next();
            ctx.cookies.set('b', String(ctx.status));
            ctx.set('Sec-WebSocket-Protocol', 'two');
          })
          .ws('x', hello),
      {},
      { at: '/in' },
    );
    const { headers, socket } = await connect(app.port, '/in/x', { protocols: ['one', 'two'] });
    expect(headers['set-cookie'].map((cookie) => cookie.split(';')[0])).to.eql(['a=1', 'b=101']);
    expect([socket.protocol, headers['content-length']]).to.eql(['two', undefined]);
  });

  it('refuses in plain HTTP, however long the answer', async () => {
    const app = await serve((r) =>
      r
        .use(async (ctx, next) => {
          await next();
          ctx.throw(409, 'x'.repeat(200_000));
        })
        .ws('x', hello),
    );
    const { status, text } = await connect(app.port, '/x');
    expect([status, text.length]).to.eql([409, 200_000]);
  });

  it('keeps out pages of other hosts', async () => {
    const app = await serve((r) => r.ws('x', hello), {
      origins: ['https://Friend.test/', /https:\/\/\w+\.ours\.test/],
    });
    const expected = {
      [`http://127.0.0.1:${app.port}`]: 101,
      'https://friend.test': 101,
      'https://a.ours.test': 101,
      'https://a.ours.test.evil.test': 403,
      'http://127.0.0.1:1': 403,
      null: 403,
    };
    for (const [origin, status] of Object.entries(expected)) {
      expect((await connect(app.port, '/x', { origin })).status, origin).to.equal(status);
    }
  });

  it('serves an h2c upgrade as an ordinary request, body and all', async () => {
    const app = await serve((r) => r.post('x', echoBody));
    expect((await app.send('POST', '/x', H2C, 'body')).text).to.equal('got body');
    expect((await app.send('POST', '/x', H2C, ['in ', 'chunks'])).text).to.equal('got in chunks');
  });

  it('serves connect routes, which may refuse or tunnel', async () => {
    const app = await serve((r) =>
      r.use(guard).connect(':authority', (ctx) => {
        ctx.respond = false;
        ctx.socket.write(`HTTP/1.1 200 OK\r\nX-To: ${ctx.params.authority}\r\n\r\n`);
        ctx.socket.pipe(ctx.socket);
      }),
    );
    const tunnel = (headers) =>
      once(
        http
          .request({
            host: '127.0.0.1',
            port: app.port,
            method: 'CONNECT',
            path: 'example.test:443',
            headers,
          })
          .end(),
        'connect',
      );
    const [refused, dead] = await tunnel({});
    dead.destroy();
    expect(refused.statusCode).to.equal(401);
    const [response, socket] = await tunnel({ authorization: 'x' });
    expect([response.headers['x-to'], (await socket.end('ping').toArray()).join('')]).to.eql([
      'example.test:443',
      'ping',
    ]);
  });

  it('closes sockets with 1001, and takes its listeners away', async () => {
    const app = await serve((r) => r.ws('x', hello));
    const peer = await connect(app.port, '/x');
    await app.attachment.close();
    expect((await peer.closed)[0]).to.equal(1001);
    expect(app.server.listenerCount('upgrade')).to.equal(0);
    expect((await connect(app.port, '/x')).status).to.equal(426);
  });
});

describe('attach', () => {
  it('works over TLS', async () => {
    const routes = orion((r) =>
      r
        .post('x', echoBody)
        .ws('x', (socket, ctx) => socket.send(ctx.routes.xUrl()), { helper: 'x' }),
    );
    const { server, port } = await start(
      https.createServer(TLS_SERVER, new Koa().use(routes).callback()),
    );
    attach(routes, server);
    expect(await (await connect(port, '/x', { scheme: 'wss', ...TLS_CLIENT })).received(1)).to.eql([
      `wss://127.0.0.1:${port}/x`,
    ]);
    const [response] = await once(
      https
        .request({
          host: '127.0.0.1',
          port,
          path: '/x',
          method: 'POST',
          headers: H2C,
          agent: false,
          ...TLS_CLIENT,
        })
        .end('body'),
      'response',
    );
    expect((await response.toArray()).join('')).to.equal('got body');
  });

  it('reports an unexpected error to the app, in the request’s async context', async () => {
    const store = new AsyncLocalStorage();
    const app = await serve((r) =>
      r
        .use((ctx, next) => store.run('mine', next))
        .ws('x', () => Promise.reject(new Error(store.getStore()))),
    );
    attach(app.routes, app.server);
    await (
      await connect(app.port, '/x')
    ).closed;
    expect(app.errors.map(({ message }) => message)).to.eql(['mine']);
  });

  it('shares a server with another ws server and another router', async () => {
    const [first, second] = [
      orion((r) => r.ws('a', hello)),
      orion((r) => r.ws('b/:id', (socket, ctx) => socket.send(ctx.params.id))),
    ];
    const { server, port } = await serveApp(
      new Koa().use(first).use(
        mount(
          '/in',
          orion((r) => r.mount(second, { at: 'deep' })),
        ),
      ),
    );
    attach(first, server);
    attach(second, server, { origins: '*' });
    expect((await connect(port, '/nowhere')).status).to.equal(404);

    const other = new WebSocketServer({ noServer: true });
    server.on(
      'upgrade',
      (req, socket, head) =>
        req.url === '/theirs/a' &&
        other.handleUpgrade(req, socket, head, (it) => it.send('theirs')),
    );
    expect(await (await connect(port, '/theirs/a')).received(1)).to.eql(['theirs']);
    expect(await (await connect(port, '/a')).received(1)).to.eql(['hello']);
    expect(
      await (await connect(port, '/in/deep/b/7', { origin: 'https://any.test' })).received(1),
    ).to.eql(['7']);
  });

  it('listens for CONNECT only if a route names it', () => {
    const listens = (draw) => {
      const server = http.createServer();
      attach(orion(draw), server);
      return server.listenerCount('connect') > 0;
    };
    const mounted = (draw) => (r) => r.mount(orion(draw), { at: 'in' });
    for (const [expected, draw] of [
      [true, (r) => r.connect(':target', says(''))],
      [true, (r) => r.match(':target', says(''), { via: ['connect', 'trace'] })],
      [true, (r) => r.match(':target', says(''), { via: http.METHODS })],
      [false, (r) => r.match(':target', says(''))],
      [false, (r) => r.match(':target', says(''), { via: 'all' })],
      [false, (r) => r.mount(() => {}, { at: 'app' })],
    ]) {
      expect([listens(draw), listens(mounted(draw))], String(draw)).to.eql([expected, expected]);
    }
  });

  /** Attaches with a heartbeat that beats only when the returned function is called. */
  function attachWithManualHeartbeat({ routes, server }) {
    const heartbeat = 3_600_000;
    const { setInterval: original } = globalThis;
    let beat;
    globalThis.setInterval = (callback, delay, ...args) => {
      if (delay === heartbeat) beat = callback;
      return original(callback, delay, ...args);
    };
    defer(() => (globalThis.setInterval = original));
    attach(routes, server, { heartbeat });
    return () => beat();
  }

  /** Beats, and waits until the server has read the peer's pong, which comes before the peer's own ping. */
  async function exchangePings(beat, socket) {
    beat();
    await once(socket, 'ping');
    socket.ping();
    await once(socket, 'pong');
  }

  it('keeps up the heartbeat while a handler has yet to listen', async () => {
    const app = await serve((r) => r.ws('x', (socket) => once(socket, 'close')));
    const beat = attachWithManualHeartbeat(app);
    const { socket, closed } = await connect(app.port, '/x');
    for (let sent = 0; sent < 100; sent++) socket.pong();
    for (let count = 0; count < 3; count++) await exchangePings(beat, socket);
    socket.close(1000);
    expect((await closed)[0]).to.equal(1000);
  });

  it('ends a peer that stops answering pings, and keeps one that answers', async () => {
    const app = await serve((r) => r.ws('x', hello));
    const beat = attachWithManualHeartbeat(app);
    const alive = await connect(app.port, '/x');
    const dead = await connect(app.port, '/x', { autoPong: false });
    await exchangePings(beat, alive.socket);
    expect(dead.socket.readyState).to.equal(dead.socket.OPEN);
    await exchangePings(beat, alive.socket);
    expect((await dead.closed)[0]).to.equal(1006);
    await exchangePings(beat, alive.socket);
    expect(alive.socket.readyState).to.equal(alive.socket.OPEN);
  });

  it('leaves nothing behind after 5,000 sockets opened, refused or dropped', async function () {
    this.timeout(90_000);
    const counts = { opened: 0, closed: 0 };
    const requests = [];
    const app = await serve((r) => {
      r.use((ctx, next) => {
        requests.push(new WeakRef(ctx.req.socket));
        return sleep(1).then(next);
      });
      r.ws('open', channel({ onOpen: () => counts.opened++, onClose: () => counts.closed++ }));
      r.use(guard).ws('refuse', hello);
    });
    // Unlike getActiveResourcesInfo, this sees timers that do not hold the process open.
    const timers = new Set();
    const { setInterval: set, clearInterval: clear } = globalThis;
    globalThis.setInterval = (...args) => [...timers.add(set(...args))].at(-1);
    globalThis.clearInterval = (timer) => {
      timers.delete(timer);
      return clear(timer);
    };
    defer(() => Object.assign(globalThis, { setInterval: set, clearInterval: clear }));
    attach(app.routes, app.server);
    const listeners = () => app.server.eventNames().map((event) => app.server.listenerCount(event));
    const before = listeners();

    const fates = [
      (socket) =>
        socket
          .on('data', () => socket.end(Buffer.from([0x88, 0x80, 0, 0, 0, 0])))
          .write(HANDSHAKE('/open')),
      (socket) => socket.on('data', () => socket.resetAndDestroy()).write(HANDSHAKE('/open')),
      (socket) => socket.resume().write(HANDSHAKE('/refuse')),
      (socket) => socket.resume().end(HANDSHAKE('/open')),
      (socket) => socket.write(HANDSHAKE('/open'), () => socket.resetAndDestroy()),
    ];
    for (let batch = 0; batch < 100; batch++) {
      await Promise.all(
        Array.from(
          { length: 50 },
          (_, at) =>
            new Promise((resolve) => {
              const socket = net
                .connect(app.port, '127.0.0.1', () => fates[at % 5](socket))
                .on('error', () => {})
                .on('close', resolve);
            }),
        ),
      );
    }
    await until(
      async () =>
        (await new Promise((resolve) =>
          app.server.getConnections((_, count) => resolve(count)),
        )) === 0,
    );
    await until(() => counts.closed === counts.opened);
    expect(counts.opened).to.be.at.least(2000);
    expect([
      timers.size,
      listeners(),
      app.errors.splice(0).filter(({ status }) => status !== 401),
    ]).to.eql([0, before, []]);
    await sleep(50);
    globalThis.gc();
    expect(requests.filter((socket) => socket.deref()).length).to.be.below(5);
  });

  it('warns of options that an earlier attach overrules', async () => {
    const warnings = [];
    const routes = orion((r) => r.ws('a', hello), { onWarning: (it) => warnings.push(it.message) });
    const { server, port } = await serveApp(new Koa().use(routes));
    attach(routes, server, { heartbeat: 1000 });
    attach(routes, server);
    attach(routes, server, { heartbeat: 1000 });
    expect(warnings).to.eql([]);
    attach(routes, server, { origins: '*' });
    expect(warnings.join()).to.include('Give yours to listen()');
    expect((await connect(port, '/a', { origin: 'https://any.test' })).status).to.equal(403);
  });

  it('names a mistake in its arguments', () => {
    const routes = orion(says(''));
    expect(() => routes.attach(new Koa())).to.throw('not the app');
    expect(() => routes.attach(http.createServer(), { origin: '*' })).to.throw(
      "Did you mean 'origins'?",
    );
    expect(() => routes.attach(http.createServer(), { origins: ['example.com'] })).to.throw(
      'is not an origin',
    );
    for (const prefix of ['v2', '/:org', 2]) {
      expect(() => routes.attach(http.createServer(), { prefix })).to.throw(
        'prefix must be a path',
      );
    }
  });
});

describe('listen', () => {
  it('is a whole app, whose close() ends its sockets', async () => {
    const server = orion((r) => r.root((ctx) => ctx.request.id).ws('x', hello)).listen({
      port: 0,
      host: '127.0.0.1',
    });
    await once(server, 'listening');
    const app = await start(server);
    await app.get('/').expect(/^[\da-f-]{36}$/);
    await app.get('/nowhere').expect('404 Not Found');
    const peer = await connect(app.port, '/x');
    await new Promise((resolve) => server.close(resolve));
    expect((await peer.closed)[0]).to.equal(1001);
  });
});
