import { setTimeout as sleep } from 'node:timers/promises';
import cors from '@koa/cors';
import multer from '@koa/multer';
import Router from '@koa/router';
import { expect } from 'chai';
import bodyParser from 'koa-bodyparser';
import mount from 'koa-mount';
import { endpoint, orion } from 'koa-orion';
import { fromExpress } from 'koa-orion/express';
import session from 'koa-session';
import { Server as SocketIo } from 'socket.io';
import { io } from 'socket.io-client';
import { z } from 'zod';
import { defer } from '../support/cleanup.js';
import { koaHosts, says } from '../support/hosts.js';
import { serveApp } from '../support/http.js';
import { attach, connect } from '../support/sockets.js';

const cookiesOf = ({ headers }) =>
  headers['set-cookie'].map((cookie) => cookie.split(';')[0]).join('; ');

for (const { name, Koa } of koaHosts) {
  describe(`neighbours, on ${name}`, () => {
    it('koa-session guards a socket as it does a page, and commits at the handshake', async () => {
      const routes = orion((r) => {
        r.post('login', (ctx) => void (ctx.session.user = 'ann'));
        r.use((ctx, next) => {
          if (!ctx.session.user) return ctx.throw(401);
          ctx.session.seen = (ctx.session.seen ?? 0) + 1;
          return next();
        });
        r.get('live', (ctx) => String(ctx.session.seen)).ws('live', (socket, ctx) =>
          socket.send(ctx.session.user),
        );
      });
      const koa = new Koa({ keys: ['secret'] });
      const app = await serveApp(koa.use(session(koa)).use(routes));
      attach(routes, app.server);
      expect((await connect(app.port, '/live')).status).to.equal(401);
      const peer = await connect(app.port, '/live', {
        headers: { cookie: cookiesOf(await app.post('/login')) },
      });
      expect(await peer.received(1)).to.eql(['ann']);
      await app.get('/live').set('Cookie', cookiesOf(peer)).expect('2');
    });

    it('@koa/cors keeps its Vary', async () => {
      const app = await serveApp(
        new Koa().use(cors()).use(orion((r) => r.get('x', says('x'), { accept: 'text' }))),
      );
      await app
        .get('/x')
        .set('Origin', 'https://a.test')
        .expect('Access-Control-Allow-Origin', '*')
        .expect('Vary', 'Origin, Accept');
    });

    it('koa-mount prefixes the helpers when nested, and not once it has passed', async () => {
      const routes = () =>
        orion((r) => r.get('*any', (ctx) => ctx.routes.pagePath('p'), { helper: 'page' }));
      const app = await serveApp(new Koa().use(mount('/a', mount('/b', routes()))).use(routes()));
      await app.get('/a/b/x').expect('/a/b/p');
      await app.get('/a/c').expect('/p');
    });

    it('@koa/multer gets an untouched stream, and its fields count', async () => {
      const upload = endpoint({
        params: { form: z.object({ title: z.string() }) },
        call: ({ params, ctx }) => `${ctx.method} ${params.form.title} ${ctx.file.size}`,
      });
      const parser = multer().single('file');
      const routes = orion((r) => r.post('inside', parser, upload).put('before', upload), {
        methodOverride: { param: true },
      });
      const app = await serveApp(
        new Koa()
          .use((ctx, next) => (ctx.path === '/before' ? parser(ctx, next) : next()))
          .use(routes),
      );
      const send = (path) =>
        app
          .post(path)
          .field({ _method: 'PUT', title: 'Hi' })
          .attach('file', Buffer.from('abc'), 'a.txt');
      await send('/inside').expect('POST Hi 3');
      await send('/before').expect('PUT Hi 3');
    });

    it('@koa/router and koa-bodyparser after Orion lose nothing', async () => {
      const old = new Router().post(
        '/posts',
        (ctx) => (ctx.body = [ctx.request.body, ctx.routes.postsPath()]),
      );
      const routes = orion((r) => r.get('posts', says('new'), { helper: 'posts' }), {
        methodOverride: { param: true },
      });
      const app = await serveApp(
        new Koa().use(routes).use(bodyParser()).use(old.routes()).use(old.allowedMethods()),
      );
      await app.get('/posts').expect('new');
      await app.put('/posts').expect(405).expect('Allow', 'GET, HEAD, POST');
      await app.options('/posts').expect('Allow', 'GET, HEAD, POST');
      await app
        .post('/posts')
        .send('a.b=1')
        .expect([{ a: { b: '1' } }, '/posts']);
    });

    it('Socket.IO shares the server, even with a slow handshake of ours', async () => {
      const routes = orion((r) =>
        r.use((ctx, next) => sleep(100).then(next)).ws('ours', (socket) => socket.send('ours')),
      );
      const { server, port } = await serveApp(new Koa().use(routes));
      attach(routes, server);
      const socketIo = new SocketIo(server, { destroyUpgradeTimeout: 20 });
      socketIo.on('connection', (socket) => socket.emit('hi', 'theirs'));
      const client = io(`http://127.0.0.1:${port}`, { transports: ['websocket'] });
      defer(() => {
        client.close();
        return socketIo.engine.close();
      });
      expect(await new Promise((resolve) => client.on('hi', resolve))).to.equal('theirs');
      expect(await (await connect(port, '/ours')).received(1)).to.eql(['ours']);
    });

    it('an Express handler answers through fromExpress', async () => {
      const routes = orion((r) =>
        r.get(
          ':id',
          fromExpress((req, res) =>
            res.json([req.params.id, req.query.q, req.get('host') !== undefined]),
          ),
        ),
      );
      await (await serveApp(new Koa().use(routes))).get('/1?q=x').expect(200, ['1', 'x', true]);
    });
  });
}
