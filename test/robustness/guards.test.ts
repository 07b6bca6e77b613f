import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Router from '@koa/router';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import Koa from 'koa';
import mount from 'koa-mount';
import { channel, guard as declareGuard, endpoint, orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import { scratchFolder } from '../support/cleanup.js';
import { guard, onEveryHost, says } from '../support/hosts.js';
import { serveApp } from '../support/http.js';
import { attach, connect } from '../support/sockets.js';

const seed = Number(process.env.SEED ?? 2026);
const UPGRADE = { connection: 'Upgrade', upgrade: 'websocket' };
const deny = (ctx) => ctx.throw(403);
const declared = declareGuard({
  security: { bearer: { type: 'http', scheme: 'bearer' } },
  call: ({ ctx }) => deny(ctx),
});

/** Each file holds its own name. */
function folderOf(...names) {
  const root = scratchFolder();
  for (const name of names) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), name);
  }
  return root;
}

describe('a guard', () => {
  /** Each puts something behind a guard at `/AREA/x`, and `leak` is what must never run. */
  const GUARDED = {
    'use in a scope': (r, { area, leak }) => r.scope(area, (s) => s.use(deny).match('x', leak)),
    'a socket behind use': (r, { area, leak }) => r.scope(area, (s) => s.use(deny).ws('x', leak)),
    'a declared guard in a scope': (r, { area, leak, dir }) =>
      r.scope(area, (s) => s.use(declared).match('x', leak).ws('x', leak).static('/', { dir })),
    'a declared guard on an endpoint and a channel': (r, { area, leak }) =>
      r
        .match(`${area}/x`, endpoint.use(declared)({ call: leak }))
        .ws(`${area}/x`, channel.use(declared)({ before: leak })),
    'a declared guard on a mount': (r, { area, leak }) =>
      r.mount(leak, { at: area, middleware: declared }),
    'a declared guard on files over files': (r, { area, dir }) =>
      r.static(area, { dir: join(dir, area), middleware: declared }).static('/', { dir }),
    'a constraint': (r, { area, leak }) =>
      r.constraint(
        () => false,
        (c) => c.match(`${area}/x`, leak),
      ),
    'a host': (r, { area, leak }) => r.subdomain('staff', (s) => s.match(`${area}/x`, leak)),
    'match over a mount': (r, { area, leak }) =>
      r
        .match(`${area}{/*rest}`, deny)
        .mount((ctx, next) => (ctx.path === '/x' ? leak() : next()), { at: area }),
    'match over routes': (r, { area, leak }) =>
      r
        .match(`${area}/*rest`, deny)
        .ws(`${area}/x`, leak)
        .head(`${area}/x`, leak)
        .get(`${area}/x`, leak, { accept: 'json' }),
    'get over a mount': (r, { area, leak }) =>
      r
        .get(`${area}/x`, deny)
        .mount((ctx, next) => (ctx.method === 'GET' && ctx.path === '/x' ? leak() : next()), {
          at: area,
        }),
    'static over static': (r, { area, dir }) =>
      r.scope((s) => s.use(deny).static(area, { dir: join(dir, area) })).static('/', { dir }),
    'match over static': (r, { area, dir }) => r.match(`${area}/*rest`, deny).static('/', { dir }),
  };

  /** Each puts routers under `/in`, or at the top. */
  const koa = (...middleware) =>
    middleware.reduce(
      (app, it) => app.use(it),
      new Koa().on('error', () => {}),
    );
  const WAYS = {
    top: ['', (routers) => koa(...routers)],
    'koa-mount': ['/in', (routers) => koa(...routers.map((it) => mount('/in', it)))],
    '@koa/router': ['/in', (routers) => koa(new Router().use('/in', ...routers).routes())],
    'routes.router': ['', (routers) => koa(...routers.map((it) => it.router.routes()))],
    mount: [
      '/in',
      (routers) => koa(...routers.map((it) => orion((r) => r.mount(it, { at: 'in' })))),
    ],
    Express: [
      '/in',
      (routers) =>
        express()
          .set('env', 'test')
          .use('/in', ...routers.map((it) => toExpress(it))),
    ],
  };

  const AREAS = ['private', 'a@b', 'café', 'files/private'];
  const escape = (text) => Buffer.from(text).toString('hex').replace(/../g, '%$&');
  const EDITS = [
    (char) => escape(char),
    (char) => escape(char).toUpperCase(),
    (char) => encodeURIComponent(escape(char)),
    (char) => char.toUpperCase(),
    ...['//', '/./', '/z/../', '/%2e/', '\\', '%5C', '/;a/'].map(
      (it) => (char) => (char === '/' ? it : char),
    ),
  ];
  const request = fc.record({
    method: fc.constantFrom('GET', 'GET', 'GET', 'HEAD', 'POST', 'OPTIONS'),
    edits: fc.array(fc.tuple(fc.nat(), fc.constantFrom(...EDITS)), { maxLength: 2 }),
    file: fc.constantFrom('x', 'x', 'x', ''),
    tail: fc.constantFrom('', '', '', '/', '.json', '?_method=GET', '#a', '%00', '/.'),
    absolute: fc.constantFrom('', '', '', 'http://site.test'),
    headers: fc.constantFrom(
      {},
      {},
      { ...UPGRADE, 'sec-websocket-version': '13', 'sec-websocket-key': `${'A'.repeat(22)}==` },
      { connection: 'Upgrade', upgrade: 'h2c' },
      { 'x-http-method-override': 'GET' },
      { 'x-http-method-override': 'HEAD' },
      { 'x-forwarded-host': 'staff.example.com' },
      { 'access-control-request-method': 'GET' },
      { accept: 'application/json' },
    ),
  });

  function spell(path, edits) {
    const chars = [...path];
    for (const [at, edit] of edits) chars[at % chars.length] = edit([...path][at % chars.length]);
    return chars.join('').replace(/[^!-~]/gu, escape);
  }

  it('holds for every spelling of a URL, every header and every way of mounting', async function () {
    this.timeout(60_000);
    const dir = folderOf(...AREAS.flatMap((area) => [`${area}/x`, `${area}/index.html`]));
    const statuses = new Set();
    const table = fc.record({
      kind: fc.constantFrom(...Object.keys(GUARDED)),
      way: fc.constantFrom(...Object.keys(WAYS)),
      area: fc.constantFrom(...AREAS),
      before: fc.subarray(['open', 'open/:id', ':a/:b/:c/:d/:e', 'open/*rest']),
      options: fc.record({ sensitive: fc.boolean(), strict: fc.boolean() }),
    });
    const requests = fc.array(request, { minLength: 20, maxLength: 20 });
    const property = fc.asyncProperty(
      table,
      requests,
      async ({ kind, way, area, before, options }, asked) => {
        let leaked = false;
        const leak = () => void (leaked = true);
        const routes = orion(
          (r) => {
            for (const path of before) r.get(path, (ctx) => ctx.throw(418));
            GUARDED[kind](r, { area, leak, dir });
          },
          { ...options, methodOverride: { param: true }, onWarning() {} },
        );
        const [prefix, build] = WAYS[way];
        const app = await serveApp(build([routes]));
        attach(routes, app.server);
        for (const { method, edits, file, tail, absolute, headers } of asked) {
          const path = `${absolute}${prefix}/${spell(`${area}/${file}`, edits)}${tail}`;
          const { status } = await app.send(method, path, headers).catch((cause) => {
            throw new Error(`${method} ${path} ${Object.entries(headers)} had no answer`, {
              cause,
            });
          });
          // Nothing in these tables answers 200 but what is guarded.
          expect([leaked, status === 200], `${method} ${path}`).to.eql([false, false]);
          statuses.add(status);
        }
      },
    );
    await fc.assert(property, { seed, numRuns: 160, endOnFailure: true });
    expect([...statuses]).to.include.members([403, 404]);
  });

  it('is on every route that runs, wherever requireGuards lets the app start', async () => {
    const dir = folderOf('x');
    const loads = declareGuard({ call: () => ({ post: 1 }) });
    const KINDS = {
      route: (r, middleware, options, leak) => r.get('x', middleware, leak, options),
      socket: (r, middleware, options, leak) => r.ws('x', middleware, leak, options),
      resource: (r, middleware, options, index) =>
        r.resources('x', { controller: { index }, only: 'index', middleware, ...options }),
      redirect: (r, middleware, options) => r.redirect('x', '/', { middleware, ...options }),
      mount: (r, middleware, options, leak) => r.mount(leak, { middleware, ...options }),
      files: (r, middleware, options) => r.static('/', { dir, middleware, ...options }),
    };
    const options = fc.constantFrom({}, {}, { public: true }, { public: false });
    const block = fc.record({
      kind: fc.constantFrom(...Object.keys(KINDS)),
      before: fc.subarray([loads, declared]),
      after: fc.subarray([declared]),
      own: fc.subarray([loads, declared]),
      outer: options,
      inner: options,
    });
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.array(block, { maxLength: 3 }), async (blocks) => {
      const draw = (r) => {
        for (const [at, { kind, before, after, own, outer, inner }] of blocks.entries()) {
          r.scope(`s${at}`, { ...outer, helperPrefix: `s${at}` }, (s) => {
            KINDS[kind](s.use(before), own, inner, says('reached'));
            s.use(after);
          });
        }
      };
      const plain = orion(draw, { onWarning() {} });
      const app = await serveApp(koa(plain));
      attach(plain, app.server);
      let isOpen = false;
      for (const [at, { kind, outer, inner }] of blocks.entries()) {
        const path = `/s${at}/x`;
        const { status } = await (kind === 'socket'
          ? connect(app.port, path)
          : app.send('GET', path));
        if (status !== 403 && !(inner.public ?? outer.public)) isOpen = true;
      }
      const start = () => orion(draw, { requireGuards: true, onWarning() {} });
      if (isOpen) expect(start).to.throw('requireGuards');
      else expect(start).not.to.throw();
      outcomes.add(isOpen);
    });
    await fc.assert(property, { seed, numRuns: 100, endOnFailure: true });
    expect([...outcomes]).to.have.members([true, false]);
  });

  it('on files holds from an earlier router, or from one around the mount', async () => {
    const dir = folderOf('private/x', 'private/index.html', '@staff/x', 'a@b', 'open/index.html');
    const guards = (r) =>
      r.match('files/private/:name', deny).match('files/@staff/*rest', deny).get('files/a@b', deny);
    const apps = [
      koa(
        orion(guards),
        orion((r) => r.static('files', { dir })),
      ),
      koa(
        orion((r) =>
          guards(r).mount(
            orion((inner) => inner.static('/', { dir })),
            { at: 'files' },
          ),
        ),
      ),
    ];
    for (const app of await Promise.all(apps.map(serveApp))) {
      for (const name of ['%70rivate/x', 'private', 'private/', '%40staff/x', 'a%40b']) {
        expect(await app.answer(`/files/${name}`), name).to.equal(404);
      }
      expect(await app.answer('/files/open/')).to.equal('open/index.html');
    }
  });

  it('on files holds from middleware that goes by path', async () => {
    const dir = folderOf('private/x', 'public/x', '@staff/x');
    const files = orion((r) => r.static('files', { dir }));
    const app = await serveApp(koa(new Router().use('/files/private', deny).use(files).routes()));
    for (const name of ['%70rivate/x', 'private%2Fx', '/private/x']) {
      const { headers } = await app.send('GET', `/files/${name}?v=1`);
      expect(headers.location).to.equal('/files/private/x?v=1');
    }
    await app.get('/files/%40staff/x').expect('Location', '/files/@staff/x');
    await app.get('/files/private/x').expect(403);
    await app.get('/files/%70ublic/x').redirects(1).expect(200);
  });
});

describe('recognize', () => {
  it('has CONNECT answered only by a router that is sent it', () => {
    const statusOf = (draw) => orion(draw).recognize('CONNECT', 'example.com:443').status;
    expect(statusOf((r) => r.match(':target', deny))).to.equal(404);
    expect(statusOf((r) => r.match(':target', deny, { via: ['all', 'connect'] }))).to.equal(200);
    expect(statusOf((r) => r.match(':target', deny).connect('a/b', deny))).to.equal(200);
  });
});

onEveryHost('guards', ({ serve, serveRouters }) => {
  it('on a file are not passed by another spelling of its name', async () => {
    const dir = folderOf('private/x', 'a@b/x', 'logo@2x.png', 'docs/index.html');
    // As a file system that ignores case would have it.
    symlinkSync(join(dir, 'private'), join(dir, 'PRIVATE'));
    const app = await serve((r) => {
      r.scope((s) => s.use(guard).static('files/private', { dir: join(dir, 'private') }));
      r.match('files/a@b/*rest', deny).get('files/docs/:page', says('page'));
      r.static('files', { dir });
    });
    const answers = {
      'private/x': 401,
      '%70rivate/x': 404,
      'private%2Fx': 404,
      'PRIVATE/x': 404,
      'a%40b/x': 404,
      'logo%402x.png': 'logo@2x.png',
      'docs/': 'docs/index.html',
    };
    for (const [name, answer] of Object.entries(answers)) {
      expect(await app.answer(`/files/${name}`), name).to.equal(answer);
      expect(app.routes.recognize('GET', `/files/${name}`).status === 404, name).to.equal(
        answer === 404,
      );
    }
  });

  it('are not passed by an upgrade, on its way to a mount or the rest of the app', async () => {
    const app = await serve(
      (r) => r.match('admin/*rest', deny).get('page', deny).mount(says('secret'), { at: 'admin' }),
      {},
      { rest: () => 'secret' },
    );
    attach(app.routes, app.server);
    expect(await app.answer('/admin/x', UPGRADE)).to.equal(403);
    expect(await app.answer('/page', UPGRADE)).to.equal(404);
    expect(app.routes.recognize('WS', '/admin/x').route.path).to.equal('/admin/*rest');
    expect(app.routes.recognize('WS', '/page').status).to.equal(404);
  });

  it('leave a socket on a page’s own path, in this router or the next', async () => {
    const greet = (socket) => socket.send('hello');
    const inner = orion((r) => r.ws('c', greet));
    const first = orion((r) =>
      r
        .match('a', says('page'))
        .ws('a', greet)
        .get('*page', says('page'))
        .mount(inner, { at: 'in' }),
    );
    const second = orion((r) => r.ws('b', greet));
    const app = await serveRouters([first, second]);
    for (const routes of [first, second]) attach(routes, app.server);
    for (const path of ['/a', '/b', '/in/c']) {
      expect(await (await connect(app.port, path)).received(1), path).to.eql(['hello']);
    }
  });
});
