import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { promisify } from 'node:util';
import { expect } from 'chai';
import Koa from 'koa';
import mount from 'koa-mount';
import { orion } from 'koa-orion';
import { Server as SocketIo } from 'socket.io';
import { io } from 'socket.io-client';
import { WebSocket, WebSocketServer } from 'ws';
import { defer } from '../../support/cleanup.js';
import { guard, onEveryHost, says } from '../../support/hosts.js';
import { serveApp, start, until } from '../../support/http.js';
import { attach, connect, dial, HANDSHAKE } from '../../support/sockets.js';

const ours = (socket) => socket.send('ours');
const quietKoa = () => new Koa().on('error', () => {});

/** The first message, or the status of a refusal. */
async function greeting(port, path, options = {}) {
  const peer = await connect(port, path, options);
  return peer.status === 101 ? (await peer.received(1))[0] : peer.status;
}

/** A `ws` server for one path, which greets with the URL and echoes. It answers once `ready` has resolved. */
function addNeighbour(server, path, ready = () => {}) {
  const sockets = new WebSocketServer({ noServer: true });
  const seen = [];
  server.on('upgrade', async (req, socket, head) => {
    seen.push(req.url);
    if (req.url !== path) return;
    await ready();
    sockets.handleUpgrade(req, socket, head, (it) => {
      it.on('message', (data) => it.send(data)).send(`theirs ${req.url}`);
    });
  });
  return seen;
}

/** Resolves once the app has finished with a request, which is as slow as a neighbour can be. */
const afterTheApp = (server) => async () => {
  const [, res] = await once(server, 'request');
  await once(res, 'close');
};

function hook(owner, name, listener) {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  const original = owner[name];
  owner[name] = function (...args) {
    listener(...args);
    return original.apply(this, args);
  };
  defer(() => (own ? Object.defineProperty(owner, name, own) : delete owner[name]));
}

onEveryHost('another websocket server', ({ serve }) => {
  it('keeps a path that ends like an Orion route, however slow it is', async () => {
    const app = await serve((r) => r.ws('ws', ours), {}, { rest: () => undefined });
    attach(app.routes, app.server);
    addNeighbour(app.server, '/api/ws', afterTheApp(app.server));
    const peer = await connect(app.port, '/api/ws');
    peer.socket.send('back');
    expect(await peer.received(2)).to.eql(['theirs /api/ws', 'back']);
    expect(await greeting(app.port, '/ws')).to.equal('ours');
  });

  for (const [what, rest] of Object.entries({ 404: undefined, 'a page': () => 'page' })) {
    it(`keeps the path that a mounted router has without its prefix, where the app has ${what}`, async () => {
      const app = await serve((r) => r.ws('chat', ours), {}, { at: '/v2', rest });
      attach(app.routes, app.server);
      addNeighbour(app.server, '/chat');
      const peer = await connect(app.port, '/chat');
      peer.socket.send('back');
      expect(await peer.received(2)).to.eql(['theirs /chat', 'back']);
      expect(await greeting(app.port, '/v2/chat')).to.equal('ours');
      expect(app.errors.filter(({ status }) => status !== 404)).to.eql([]);
    });
  }

  const isStaff = { headers: { host: 'staff.example.com', 'x-staff': '1' } };
  for (const [constraint, draw] of Object.entries({
    param: (r) => r.ws(':room', ours, { constraints: { room: /\d+/ } }),
    host: (r) => r.host('staff.example.com', (h) => h.ws(':room', ours)),
    subdomain: (r) => r.subdomain('staff', (h) => h.ws(':room', ours)),
    custom: (r) =>
      r.constraint(
        (ctx) => ctx.get('x-staff') === '1',
        (c) => c.ws(':room', ours),
      ),
  })) {
    it(`gets /socket.io/ when a ${constraint} constraint of ws(':room') does not fit`, async () => {
      const app = await serve(draw);
      attach(app.routes, app.server);
      const theirs = new SocketIo(app.server);
      theirs.on('connection', (it) => it.emit('hello', 'theirs'));
      const client = io(`http://127.0.0.1:${app.port}`, {
        transports: ['websocket'],
        reconnection: false,
      });
      defer(() => {
        client.close();
        theirs.engine.close();
      });
      const result = new Promise((resolve) =>
        client.on('hello', resolve).on('connect_error', resolve),
      );
      expect(await result).to.equal('theirs');
      expect(await greeting(app.port, '/7', isStaff)).to.equal('ours');
    });
  }

  it('shares with a mounted router that has a prefix, though it refuses unknown paths', async () => {
    const app = await serve((r) => r.ws(':room', ours), {}, { at: '/v2' });
    attach(app.routes, app.server, { prefix: '/v2/' });
    new WebSocketServer({ server: app.server, path: '/chat' }).on('connection', (it) =>
      it.send('theirs'),
    );
    const requested = [];
    app.server.prependListener('request', (req) => requested.push(req.url));
    expect(await greeting(app.port, '/chat')).to.equal('theirs');
    expect(await greeting(app.port, '/v2x/chat')).to.equal(400);
    expect(await greeting(app.port, '/v2/chat')).to.equal('ours');
    expect(requested).to.eql(['/v2/chat']);
  });

  it('does not see an upgrade that an Orion route takes or refuses', async () => {
    const inner = orion((r) => r.ws(':room', ours));
    const draw = (r) => {
      r.mount(inner, { at: 'rooms' });
      r.scope((s) => s.use((ctx) => ctx.throw(404)).ws('gone', ours));
      r.match('admin/*rest', guard).ws('admin/live', ours);
    };
    const app = await serve(draw, { onWarning() {} });
    attach(app.routes, app.server);
    const seen = addNeighbour(app.server, '/theirs');
    expect(await greeting(app.port, '/rooms/7')).to.equal('ours');
    expect(await greeting(app.port, '/gone')).to.equal(404);
    expect(await greeting(app.port, '/admin/live')).to.equal(401);
    expect(seen).to.eql([]);
  });
});

describe('another websocket server', () => {
  it('gets the request as it came, whatever the app did with it', async () => {
    const routes = orion((r) => r.ws('chat', ours));
    const rewrite = (ctx) => {
      ctx.url = '/elsewhere';
      delete ctx.headers['sec-websocket-key'];
    };
    const { server, port } = await serveApp(quietKoa().use(rewrite));
    attach(routes, server);
    addNeighbour(server, '/chat');
    addNeighbour(server, '/api/chat', afterTheApp(server));
    expect(await greeting(port, '/chat')).to.equal('theirs /chat');
    expect(await greeting(port, '/api/chat')).to.equal('theirs /api/chat');
  });

  it('is not subject to the app’s authentication, while Orion’s routes are', async () => {
    const routes = orion((r) => r.ws('ws', ours));
    const app = quietKoa().use(guard).use(routes).use(mount('/v2', routes));
    const { server, port } = await serveApp(app);
    attach(routes, server);
    addNeighbour(server, '/api/ws');
    expect(await greeting(port, '/api/ws')).to.equal('theirs /api/ws');
    for (const path of ['/ws', '/v2/ws']) {
      expect(await greeting(port, path), path).to.equal(401);
      expect(await greeting(port, path, { headers: { authorization: 'x' } })).to.equal('ours');
    }
  });

  it('is offered an upgrade that got 400 before the router, and the 400 is sent if it does nothing', async () => {
    const routes = orion((r) => r.ws('chat', ours));
    const { server, port } = await serveApp(
      quietKoa()
        .use((ctx) => ctx.throw(400))
        .use(routes),
    );
    attach(routes, server);
    const seen = addNeighbour(server, '/theirs');
    expect([await greeting(port, '/chat'), seen]).to.eql([400, ['/chat']]);
  });

  it('gets an upgrade that the router passed on, though later middleware refuses it', async () => {
    const routes = orion((r) =>
      r.constraint(
        () => false,
        (c) => c.ws('chat', ours),
      ),
    );
    const { server, port } = await serveApp(quietKoa().use(routes).use(guard));
    attach(routes, server);
    addNeighbour(server, '/chat');
    expect(await greeting(port, '/chat')).to.equal('theirs /chat');
  });

  it('is not told of a client that left while the app had its request', async () => {
    const routes = orion((r) => r.ws('chat', ours));
    const { server, port } = await serveApp(quietKoa().use((ctx) => once(ctx.res, 'close')));
    attach(routes, server);
    const seen = addNeighbour(server, '/chat');
    const client = await dial(port);
    client.socket.write(HANDSHAKE('/chat'));
    await once(server, 'request');
    client.socket.destroy();
    await until(async () => (await promisify(server.getConnections).call(server)) === 0);
    expect(seen).to.eql([]);
  });
});

describe('what attach puts on a server', () => {
  const stateOf = (server) => ({
    methods: Object.entries(server).filter(([, value]) => typeof value === 'function'),
    listeners: server.eventNames().map((name) => [name, server.listeners(name)]),
  });

  it('is nothing under listen(), without a websocket route', async () => {
    const routes = orion((r) => r.get('a', says('a')).mount(orion((it) => it.get('b', says('b')))));
    const own = routes.listen({ port: 0, host: '127.0.0.1' });
    await once(own, 'listening');
    await start(own);
    expect([own.emit, own.listenerCount('upgrade')]).to.eql([http.Server.prototype.emit, 0]);
  });

  it('serves the sockets of another router in the app', async () => {
    const pages = orion((r) => r.get('a', says('a')));
    const { server, port } = await serveApp(
      new Koa().use(pages).use(orion((r) => r.ws('b', ours))),
    );
    attach(pages, server);
    expect(await greeting(port, '/b')).to.equal('ours');
  });

  it('is gone when the last attachment is closed', async () => {
    const draw = (r) => r.ws('a', ours).connect(':target', says(''));
    const [first, second] = [orion(draw), orion(draw)];
    const { server, port } = await serveApp(new Koa().use(second));
    const before = stateOf(server);
    for (let round = 0; round < 2; round++) {
      const attachments = [attach(first, server), attach(second, server)];
      await attachments[0].close();
      expect(await greeting(port, '/a')).to.equal('ours');
      await attachments[1].close();
      expect(stateOf(server)).to.eql(before);
    }
  });

  it('leaves in place the hooks that were put on the server before and after it', async () => {
    const routes = orion((r) => r.ws('a', ours));
    const app = await serveApp(new Koa().use(routes));
    const seen = [];
    hook(app.server, 'emit', (event) => event === 'request' && seen.push('before'));
    const attachment = attach(routes, app.server);
    hook(app.server, 'emit', (event) => event === 'request' && seen.push('after'));
    await attachment.close();
    expect(await greeting(app.port, '/a')).to.equal(426);
    expect(seen).to.eql(['after', 'before']);
  });

  it('lets later hooks on the prototypes see requests and messages', async () => {
    const routes = orion((r) =>
      r.get('page', says('page')).ws('a', (it) => it.on('message', () => it.send('heard'))),
    );
    const app = await serveApp(new Koa().use(routes));
    attach(routes, app.server);
    const seen = [];
    hook(http.Server.prototype, 'emit', (event, req) => event === 'request' && seen.push(req.url));
    await app.answer('/page');
    const peer = await connect(app.port, '/a');
    hook(WebSocket.prototype, 'emit', (event, data) => event === 'message' && seen.push(`${data}`));
    peer.socket.send('said');
    await peer.received(1);
    expect(seen).to.eql(['/page', '/a', 'said', 'heard']);
  });
});

describe('CONNECT', () => {
  it('is routed over HTTP/2, where it may be refused or become a tunnel', async () => {
    const tunnel = (ctx) => {
      ctx.respond = false;
      ctx.res.writeHead(200, { 'x-to': ctx.params.target });
      ctx.req.pipe(ctx.res);
    };
    const routes = orion((r) =>
      r
        .ws('live', ours)
        .use(guard)
        .connect(':target', tunnel, { constraints: { target: /.*:443/ } }),
    );
    const server = http2.createServer(quietKoa().use(routes).callback()).listen(0, '127.0.0.1');
    attach(routes, server);
    await once(server, 'listening');
    const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
    defer(() => {
      client.destroy();
      server.close();
    });
    const ask = async (authority, headers = {}) => {
      const stream = client.request({ ':method': 'CONNECT', ':authority': authority, ...headers });
      const [response] = await once(stream, 'response');
      const text = (await stream.end('ping').toArray()).join('');
      return [response[':status'], response['x-to'], text];
    };
    expect((await ask('a.test:443'))[0]).to.equal(401);
    expect((await ask('a.test:25'))[0]).to.equal(404);
    expect(await ask('a.test:443', { authorization: 'x' })).to.eql([200, 'a.test:443', 'ping']);
  });

  it('is left to another listener when no route fits', async () => {
    const routes = orion((r) => r.connect('ours.test\\:1', (ctx) => ctx.throw(403)));
    const { server, port } = await serveApp(quietKoa().use(routes));
    attach(routes, server);
    server.on('connect', (req, socket) => {
      if (req.url === 'theirs.test:1') setImmediate(() => socket.end('HTTP/1.1 200 OK\r\n\r\n'));
    });
    const ask = async (target) => {
      const client = await dial(port);
      client.socket.write(`CONNECT ${target} HTTP/1.1\r\nHost: ${target}\r\n\r\n`);
      return client.closed;
    };
    expect(await ask('theirs.test:1')).to.equal('HTTP/1.1 200 OK\r\n\r\n');
    expect(await ask('ours.test:1')).to.include('403');
  });
});
