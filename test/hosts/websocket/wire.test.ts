import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import express from 'express';
import Koa from 'koa';
import mount from 'koa-mount';
import { orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import { WebSocketServer } from 'ws';
import { defer } from '../../support/cleanup.js';
import { start, until } from '../../support/http.js';
import { attach, connect, dial, HANDSHAKE, TLS_CLIENT, TLS_SERVER } from '../../support/sockets.js';

const H2C = 'Connection: Upgrade\r\nUpgrade: h2c\r\n';
const FILLER = 'a: b\r\n'.repeat(1100);
const head = (line, headers = '') => `${line} HTTP/1.1\r\nHost: localhost\r\n${headers}\r\n`;
const handshake = (path, headers) => `${HANDSHAKE(path).slice(0, -2)}${headers}\r\n`;
const statuses = (text) => [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map((match) => Number(match[1]));
const SECRET = head('GET /secret');
const SECRET_LENGTH = `Content-Length: ${SECRET.length}\r\n`;

const apps = {
  Koa: (routes) =>
    new Koa()
      .on('error', () => {})
      .use(routes)
      .use(mount('/in', routes))
      .callback(),
  Express: (routes) =>
    express()
      .set('env', 'test')
      .use('/in', toExpress(routes))
      .use(toExpress(routes, { fallthrough: false })),
};

async function serve({ app = 'Koa', secure = false, shared = false, attached = true } = {}) {
  const ran = [];
  const { promise: released, resolve: release } = resolvers();
  const routes = orion((r) => {
    r.use((ctx, next) => {
      ran.push(ctx.path);
      return next();
    });
    r.post('echo', async (ctx) => `got ${(await ctx.req.toArray()).join('')}.`);
    r.get('page', () => 'page').get('secret', () => 'secret');
    r.get('held', (ctx) => {
      ctx.set('Connection', 'keep-alive');
      return released.then(() => 'held');
    });
    r.get('long', () => Readable.from(Array(64).fill(Buffer.alloc(2 ** 16, '.'))));
    r.ws('ws', (socket) => socket.on('message', (data) => socket.send(data)).send('hello'));
    r.use(async (ctx, next) => {
      if (ctx.path === '/stuck') await once(ctx.res, 'close').then(() => ran.push('unwound'));
      else if (ctx.path === '/late') await released.then(next);
      else await next();
    });
    r.ws('stuck', () => {}).ws('late', (socket) => socket.send('ours'));
    r.connect('tunnel.test\\:1', (ctx) => {
      ctx.respond = false;
      ctx.socket.write('HTTP/1.1 200 OK\r\n\r\n');
      ctx.socket.pipe(ctx.socket);
    });
  });
  const handler = apps[app](routes);
  const { server, port } = await start(
    secure ? https.createServer(TLS_SERVER, handler) : http.createServer(handler),
  );
  if (attached) attach(routes, server);
  if (shared) {
    const other = new WebSocketServer({ noServer: true });
    server.on('upgrade', (req, socket, rest) => {
      if (req.url === '/theirs') other.handleUpgrade(req, socket, rest, (it) => it.close());
    });
  }
  return {
    ...{ routes, server, port, ran, release },
    async send(text) {
      const client = await dial(port, secure ? TLS_CLIENT : undefined);
      client.socket.write(text);
      return client;
    },
    emptied: () => until(async () => (await promisify(server.getConnections).call(server)) === 0),
  };
}

function resolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

for (const settings of [
  { app: 'Koa' },
  { app: 'Koa', secure: true, shared: true },
  { app: 'Express', secure: true },
  { app: 'Express', shared: true },
]) {
  const { app: name, secure, shared } = settings;
  describe(`upgrades on the wire: ${name}, ${secure ? 'HTTPS' : 'HTTP'}, ${shared ? 'shared' : 'alone'}`, () => {
    let app;
    beforeEach(async () => (app = await serve(settings)));
    const answerTo = async (text) => (await app.send(text)).closed;

    it('serves a declined upgrade with its whole body, however that is sent', async () => {
      const large = 'x'.repeat(300_000);
      expect(
        await answerTo(head('POST /echo', `${H2C}Content-Length: 300000\r\n`) + large),
      ).to.include(`got ${large}.`);
      expect(
        await answerTo(
          `${head('POST /echo', `${H2C}Transfer-Encoding: chunked\r\n`)}1\r\na\r\n1\r\nb\r\n0\r\n\r\n`,
        ),
      ).to.include('got ab.');
      const client = await app.send(
        head('POST /echo', `${H2C}Expect: 100-continue\r\nContent-Length: 2\r\n`),
      );
      await client.heard('100 Continue');
      client.socket.write('ab');
      expect(await client.closed).to.match(/Connection: close.*got ab\.$/s);
    });

    it('never runs a body as a request, however many headers there are', async () => {
      for (const headers of [H2C + FILLER + SECRET_LENGTH, FILLER + H2C + SECRET_LENGTH]) {
        const text = await answerTo(head('POST /echo', headers) + SECRET);
        expect(statuses(text)).to.have.length(1);
      }
      expect(app.ran).not.to.include('/secret');
    });

    it('runs nothing that follows a declined upgrade, and closes after answering it', async () => {
      const followers = [SECRET, HANDSHAKE('/ws'), head('CONNECT tunnel.test:1')];
      const clients = [];
      for (const body of followers) {
        const connected = once(app.server, secure ? 'secureConnection' : 'connection');
        const first =
          head('GET /held', H2C) + head('POST /echo', `Content-Length: ${body.length}\r\n`);
        const client = await app.send(first);
        const [connection] = await connected;
        await until(() => app.ran.length > clients.length);
        client.socket.write(body);
        await until(() => connection.bytesRead >= first.length + body.length);
        clients.push(client);
      }
      app.release();
      for (const { closed } of clients) expect(await closed).to.match(/^HTTP\/1.1 200.*held$/s);
      expect(app.ran).to.eql(['/held', '/held', '/held']);
    });

    it('opens no socket for a handshake with a body', async () => {
      for (const request of [
        handshake('/ws', 'Content-Length: 1\r\n'),
        handshake('/ws', 'Transfer-Encoding: chunked\r\n'),
        handshake('/ws', SECRET_LENGTH) + SECRET,
      ]) {
        expect(statuses(await answerTo(request))).to.eql([426]);
      }
      expect(app.ran).to.eql([]);
      await (await app.send(handshake('/ws', 'Content-Length: 0\r\n'))).heard('hello');
    });

    it('survives a handshake whose body is declared past the header limit', async () => {
      for (const body of ['', SECRET]) {
        const client = await app.send(handshake('/ws', FILLER + SECRET_LENGTH) + body);
        await client.heard('HTTP/1.1');
        client.socket.destroy();
      }
      await app.emptied();
      expect(app.ran).not.to.include('/secret');
    });

    it('answers in order when an upgrade or CONNECT is pipelined behind other requests', async () => {
      const before = head('GET /held') + head('GET /long');
      const socket = await app.send(before + HANDSHAKE('/ws'));
      const tunnel = await app.send(`${before}${head('CONNECT tunnel.test:1')}early`);
      await until(() => app.ran.length === 4);
      app.release();
      expect(statuses(await socket.heard('hello'))).to.eql([200, 200, 101]);
      expect(statuses(await tunnel.heard('early'))).to.eql([200, 200, 200]);
    });

    it('runs nothing that is pipelined behind a handshake', async () => {
      expect(statuses(await answerTo(HANDSHAKE('/ws') + SECRET))).to.eql([101]);
      const keyless = HANDSHAKE('/ws').replace(/Sec-WebSocket-Key.*\r\n/, '');
      expect(statuses(await answerTo(keyless + SECRET))).to.eql([400]);
      expect(app.ran).to.eql(['/ws', '/ws']);
      await app.emptied();
    });

    it('gives a tunnel what follows CONNECT, whatever length it declares', async () => {
      const client = await app.send(head('CONNECT tunnel.test:1', SECRET_LENGTH) + SECRET);
      await client.heard(SECRET);
      expect(app.ran).to.eql(['/tunnel.test:1']);
    });

    it('opens a mounted socket on a connection that has been used', async () => {
      const client = await app.send(head('GET /page'));
      await client.heard('page');
      client.socket.write(HANDSHAKE('/in/ws'));
      await client.heard('hello');
      client.socket.write(Buffer.from([0x88, 0x80, 0, 0, 0, 0]));
      await client.closed;
      await app.emptied();
    });

    it('lets go of a client that leaves at any point', async () => {
      // Under Express, a reset in the middle of a request is logged.
      const { error } = console;
      console.error = () => {};
      defer(() => (console.error = error));
      const requests = [
        HANDSHAKE('/ws'),
        HANDSHAKE('/in/ws'),
        HANDSHAKE('/nobody'),
        head('GET /held') + HANDSHAKE('/ws'),
        head('CONNECT tunnel.test:1', 'Content-Length: 5\r\n'),
        head('POST /echo', `${H2C}Content-Length: 5\r\n`),
        head('POST /echo', 'Connection: Upgrade\r\nUpgrade: other\r\nContent-Length: 5\r\n'),
      ];
      for (const request of requests) {
        for (const leave of ['end', secure ? 'destroy' : 'resetAndDestroy']) {
          for (const pause of [0, 10]) {
            const { socket } = await app.send(request);
            if (pause) await sleep(pause);
            socket[leave]();
          }
        }
      }
      await app.emptied();
    });

    it('unwinds the middleware of a handshake whose client leaves or stalls', async () => {
      const client = await app.send(head('GET /page') + HANDSHAKE('/stuck'));
      await until(() => app.ran.includes('/stuck'));
      client.socket.end();
      await until(() => app.ran.includes('unwound'));
      app.server.timeout = 200;
      expect(await answerTo(HANDSHAKE('/stuck'))).to.equal('');
    });
  });
}

describe('upgrades on the wire', () => {
  it('ends an upgrade that another listener leaves unanswered, and no other', async () => {
    const app = await serve({ shared: true });
    const theirs = await app.send(HANDSHAKE('/theirs'));
    expect(statuses(await theirs.heard('\r\n\r\n'))).to.eql([101]);
    // Node's own check of this limit runs only every 30 seconds.
    app.server.headersTimeout = 30;
    const kept = await app.send(HANDSHAKE('/theirs'));
    await kept.heard('101');
    expect(await (await app.send(HANDSHAKE('/nobody'))).closed).to.equal('');
    expect(kept.socket.destroyed).to.equal(false);
  });

  it('survives a slow listener that wants the same socket, whichever is first', async () => {
    const app = await serve();
    const other = new WebSocketServer({ noServer: true });
    const arrivals = [];
    app.server.on('upgrade', (...arrival) => arrivals.push(arrival));
    const shakeHands = () =>
      other.handleUpgrade(...arrivals.pop(), (it) => it.on('error', () => {}).send('theirs'));

    const ours = await connect(app.port, '/in/ws');
    ours.socket.send('back');
    expect(await ours.received(2)).to.eql(['hello', 'back']);
    shakeHands();
    await ours.closed;

    const connecting = connect(app.port, '/in/late');
    await until(() => app.ran.includes('/late'));
    shakeHands();
    app.release();
    const theirs = await connecting;
    theirs.socket.close(1000);
    expect([(await theirs.closed)[0], theirs.messages]).to.eql([1000, ['theirs']]);
  });

  it('answers on a connection that is older than attach', async () => {
    const app = await serve({ attached: false });
    const [get, post] = [await app.send(head('GET /page')), await app.send(head('GET /page'))];
    await Promise.all([get.heard('page'), post.heard('page')]);
    attach(app.routes, app.server);
    get.socket.write(head('GET /page', H2C));
    post.socket.write(head('POST /echo', H2C + SECRET_LENGTH) + SECRET);
    expect(statuses(await get.closed)).to.eql([200, 200]);
    const asks = 'shouldUpgradeCallback' in app.server;
    expect(statuses(await post.closed)).to.eql([200, asks ? 200 : 503]);
    expect(app.ran).not.to.include('/secret');
  });

  for (const when of ['before', 'after']) {
    it(`keeps a shouldUpgradeCallback that the app sets ${when} attach`, async function () {
      const app = await serve({ attached: when === 'after' });
      if (!('shouldUpgradeCallback' in app.server)) this.skip();
      app.server.shouldUpgradeCallback = (req) => !req.url.endsWith('?no');
      if (when === 'before') attach(app.routes, app.server);
      expect((await connect(app.port, '/ws')).status).to.equal(101);
      expect((await connect(app.port, '/ws?no')).status).to.equal(426);
      const client = await app.send(`${head('POST /echo', `${H2C}Content-Length: 1\r\n`)}a`);
      expect(await client.closed).to.include('got a.');
    });
  }

  it('ends a declined upgrade whose body is corrupt or stalls', async () => {
    const routes = orion((r) => r.post('echo', (ctx) => ctx.req.toArray()));
    const limits = { requestTimeout: 100, connectionsCheckingInterval: 20 };
    const { server, port } = await start(http.createServer(limits, apps.Koa(routes)));
    attach(routes, server);
    for (const body of ['zz\r\n', '5\r\na']) {
      const client = await dial(port);
      client.socket.write(head('POST /echo', `${H2C}Transfer-Encoding: chunked\r\n`) + body);
      expect(statuses(await client.closed)[0]).to.be.oneOf([400, 408]);
    }
  });
});
