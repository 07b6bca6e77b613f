import { once } from 'node:events';
import http from 'node:http';
import { Readable } from 'node:stream';
import Router from '@koa/router';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import OldRouter from 'koa-router10';
import { WebSocketServer } from 'ws';
import { defer } from '../support/cleanup.js';
import { koaHosts, says } from '../support/hosts.js';
import { start, until } from '../support/http.js';
import { attach, connect, dial } from '../support/sockets.js';

const request = (line, headers = '', body = '') =>
  `${line} HTTP/1.1\r\nHost: localhost\r\n${headers}` +
  `${body && `Content-Length: ${body.length}\r\n`}\r\n${body}`;
const CLOSE = 'Connection: close\r\n';
const FORM = 'Content-Type: application/x-www-form-urlencoded\r\n';

/** Each is sent on a connection of its own, and its last request closes that connection. */
const EXCHANGES = [
  ...['text', 'json', 'buffer', 'stream', 'null', 'status', 'redirect', 'raw'].flatMap((kind) => [
    request(`GET /body/${kind}`, CLOSE),
    request(`HEAD /body/${kind}`, CLOSE),
  ]),
  ...['/fail/400', '/fail/500', '/old/7', '/users/ann', '/old/%E0', '/nothing', '/a%20b/'].map(
    (path) => request(`GET ${path}`, CLOSE),
  ),
  request('PUT /users/ann', CLOSE),
  request('OPTIONS /users/ann', CLOSE),
  request('OPTIONS *', CLOSE),
  request('POST /echo', `${CLOSE}X-HTTP-Method-Override: DELETE\r\n`, 'text'),
  request('POST /echo', `${CLOSE}${FORM}`, '_method=PUT&a=1'),
  request('POST /echo', `${CLOSE}Expect: 100-continue\r\n`, 'text'),
  request('POST /body/text', CLOSE, 'unread'),
  request('GET /body/text') + request('GET /body/json', CLOSE),
];

const BODIES = {
  text: (ctx) => (ctx.body = 'text'),
  json: (ctx) => (ctx.body = { a: 1 }),
  buffer: (ctx) => (ctx.body = Buffer.from('bytes')),
  stream: (ctx) => (ctx.body = Readable.from(['a', 'b'])),
  null: (ctx) => (ctx.body = null),
  status: (ctx) => (ctx.status = 202),
  redirect: (ctx) => ctx.redirect('/elsewhere'),
  raw(ctx) {
    ctx.respond = false;
    ctx.res.end('raw');
  },
};

/** Apart from `/orion`, these come close to the app's paths and match none of its requests. */
function draw(r) {
  r.get('orion', says('orion'));
  r.get('users/:id', says('orion'), { constraints: { id: /\d+/ } });
  r.host('other.test', (host) => host.match('*any', says('orion')));
  r.constraint(
    () => false,
    (never) => never.match('body/:kind', says('orion')).delete('echo', says('orion')),
  );
}

const ROUTERS = {
  'HTTP routes': draw,
  'websocket and CONNECT routes': (r) => {
    r.ws('live', () => {}).ws(':room', () => {}, { constraints: { room: /\d+/ } });
    r.connect('orion.test\\:1', says('orion'));
    draw(r);
  },
};

function buildApp(Koa, log, { front, back }) {
  const app = new Koa().on('error', (error, ctx) => log(`error ${ctx.url} ${error.message}`));
  app.use(async (ctx, next) => {
    for (const event of ['finish', 'close']) ctx.res.on(event, () => log(`${event} ${ctx.url}`));
    await next();
    const { method, url, status, params, routerPath, _matchedRoute, headers } = ctx;
    log(JSON.stringify([method, url, status, params, routerPath, _matchedRoute, headers]));
    log(`${Object.keys(ctx.response)} ${ctx.res.statusCode}`);
    if (!ctx.headerSent) ctx.cookies.set('seen', '1');
  });
  if (front) app.use(front);
  const router = new Router()
    .all('/body/:kind', (ctx) => BODIES[ctx.params.kind](ctx))
    .get('/fail/:status', (ctx) => ctx.throw(Number(ctx.params.status), 'failed'))
    .get('/users/:name', (ctx) => (ctx.body = ctx.params))
    .post('/echo', async (ctx) => (ctx.body = `${ctx.method} ${await ctx.req.toArray()}`));
  const old = new OldRouter().get('/old/:id', (ctx) => (ctx.body = ctx.params));
  app.use(router.routes()).use(old.routes()).use(router.allowedMethods());
  return back ? app.use(back) : app;
}

function addSocketServer(server, log) {
  const sockets = new WebSocketServer({ noServer: true });
  server.on('upgrade', async (req, socket, head) => {
    log(`upgrade ${req.url} ${req.headers.upgrade} ${socket === req.socket}`);
    await new Promise(setImmediate);
    if (req.url === '/refused') return socket.end('HTTP/1.1 401 Unauthorized\r\n\r\n');
    sockets.handleUpgrade(req, socket, head, (it) => it.on('message', (data) => it.send(data)));
  });
  server.on('connect', (req, socket) => socket.end(`HTTP/1.1 200 ${req.url}\r\n\r\n`));
}

/** As a tracer does: after everything else is set up, and on the prototypes. */
function trace(server, app, log) {
  http.Server.prototype.emit = function (event, ...args) {
    if (this === server) log(`server ${String(event)} ${args[0]?.url}`);
    return Object.getPrototypeOf(http.Server.prototype).emit.call(this, event, ...args);
  };
  const response = Object.getPrototypeOf(app.response);
  const body = Object.getOwnPropertyDescriptor(response, 'body');
  Object.defineProperty(response, 'body', {
    ...body,
    set(value) {
      log(`body ${typeof value}`);
      body.set.call(this, value);
    },
  });
  const stop = () => {
    delete http.Server.prototype.emit;
    Object.defineProperty(response, 'body', body);
  };
  defer(stop);
  return stop;
}

/** All that clients receive from an app, and all that the app can see happen. */
async function observe(Koa, exchanges, placed = {}) {
  const events = [];
  const log = (event) => void events.push(event);
  const app = buildApp(Koa, log, placed);
  const { server, port, answer } = await start(http.createServer(app.callback()));
  const open = new Set();
  server.on('connection', (socket) => open.add(socket.on('close', () => open.delete(socket))));
  const settled = () => until(() => open.size === 0);
  addSocketServer(server, log);
  const routes = placed.front ?? placed.back;
  if (routes) {
    attach(routes, server);
    // Nothing may be left behind by a request that Orion does route.
    expect(await answer('/orion')).to.equal('orion');
    await settled();
    events.length = 0;
  }

  const stopTracing = trace(server, app, log);
  const results = [];
  const record = async (asked, received) => {
    await settled();
    results.push({ asked, received, events: events.splice(0) });
  };
  for (const text of exchanges) {
    const client = await dial(port);
    client.socket.write(text);
    await record(text, (await client.closed).replace(/^Date: .*/gm, ''));
  }
  for (const path of ['/chat', '/api/chat?a=1', '/refused']) {
    const { socket, status, headers, closed, received } = await connect(port, path);
    if (status === 101) {
      socket.send('echo');
      await received(1);
      socket.close(4000, 'bye');
      await once(socket, 'close');
    }
    await record(path, [status, Object.keys(headers), await closed]);
  }
  stopTracing();
  return results;
}

for (const { name, Koa } of koaHosts) {
  describe(`an app on ${name}, with and without a router that matches none of its requests`, () => {
    const exchanges = [...EXCHANGES, request('CONNECT theirs.test:1')];
    for (const [kinds, drawRoutes] of Object.entries(ROUTERS)) {
      for (const place of ['front', 'back']) {
        it(`has the same responses, headers and events, with ${kinds} at the ${place}`, async () => {
          const without = await observe(Koa, exchanges);
          const routes = orion(drawRoutes, { onWarning: expect.fail });
          const withOrion = await observe(Koa, exchanges, { [place]: routes });
          for (const [at, expected] of without.entries()) {
            expect(expected.events.join(), expected.asked).to.match(
              /server (request|upgrade|connect) /,
            );
            expect(withOrion[at]).to.eql(expected);
          }
        });
      }
    }
  });
}
