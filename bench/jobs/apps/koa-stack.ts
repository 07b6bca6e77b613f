// @koa/router with the middleware that most Koa apps use.
import { once } from 'node:events';
import type { Server } from 'node:http';
import { bodyParser } from '@koa/bodyparser';
import multer from '@koa/multer';
import Router from '@koa/router';
import Koa, { type Context } from 'koa';
import serveStatic from 'koa-static';
import websockify from 'koa-websocket';
import { serve } from '../../serve.js';
import { serveLargeTable } from '../large-table.js';
import {
  type Apps,
  Caption,
  findUser,
  found,
  Id,
  Item,
  NOT_FOUND,
  PUBLIC,
  Search,
  SignUp,
  User,
} from '../shared.js';

const serveRouter = (router: Router, ...before: Koa.Middleware[]): Server => {
  const app = new Koa();
  for (const middleware of before) app.use(middleware);
  return serve(app.use(router.routes()).callback());
};

const searchRouter = (): Router =>
  new Router().get('/items', (ctx) => {
    ctx.body = found(Search.parse(ctx.query));
  });

export const apps: Apps = {
  query: () => serveRouter(searchRouter()),
  json() {
    const router = new Router().put('/items/:id', (ctx) => {
      ctx.body = { id: Id.parse(ctx.params).id, ...Item.parse(ctx.request.body) };
    });
    return serveRouter(router, bodyParser() as Koa.Middleware);
  },
  form() {
    const router = new Router().post('/users', (ctx) => {
      ctx.body = SignUp.parse(ctx.request.body);
    });
    return serveRouter(router, bodyParser() as Koa.Middleware);
  },
  guard() {
    const router = new Router<{ user: User }>().get(
      '/me',
      (ctx, next) => {
        ctx.state.user = findUser(ctx.get('Authorization')) ?? ctx.throw(401);
        return next();
      },
      (ctx) => {
        ctx.body = User.parse(ctx.state.user);
      },
    );
    return serveRouter(router);
  },
  upload() {
    const router = new Router().post('/photos', multer().single('photo'), (ctx) => {
      const { title } = Caption.parse(ctx.request.body);
      ctx.body = { title, name: ctx.file.originalname, size: ctx.file.buffer.length };
    });
    return serveRouter(router);
  },
  file: () => serve(new Koa().use(serveStatic(PUBLIC)).callback()),
  routes: () => serveLargeTable('@koa/router'),
  'not-found'() {
    const app = new Koa().use(searchRouter().routes()).use((ctx) => {
      ctx.status = 404;
      ctx.body = NOT_FOUND;
    });
    return serve(app.callback());
  },
  async websocket() {
    const app = websockify(new Koa());
    const router = new Router<object, Pick<Context, 'websocket'>>().get(
      '/echo',
      ({ websocket }) => {
        websocket.on('message', (data: Buffer) => websocket.send(data.toString()));
      },
    );
    app.ws.use(router.routes() as unknown as Koa.Middleware);
    // koa-websocket attaches itself only in its own `listen`.
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server;
  },
};
