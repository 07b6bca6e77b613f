import { createServer } from 'node:https';
import { bodyParser } from '@koa/bodyparser';
import cors from '@koa/cors';
import Router, { type RouterMiddleware } from '@koa/router';
import express from 'express';
import helmet from 'helmet';
import Koa from 'koa';
import oldBodyParser from 'koa-bodyparser';
import mount from 'koa-mount';
import orion, { Controller, renderErrors, requestId, WebSocketController } from 'koa-orion';
import { fromExpress, toExpress } from 'koa-orion/express';
import { openapi } from 'koa-orion/openapi';
import websockify from 'koa-websocket';
import { exactly } from './expect.js';

interface State {
  user: { name: string };
}
interface Context {
  db: { find(): number };
}

declare const plain: (ctx: Koa.Context, next: Koa.Next) => Promise<void>;
declare const typed: Koa.Middleware<State, Context>;
declare const forRouter: RouterMiddleware;
declare const demanding: Koa.Middleware<{ admin: true }>;

const routes = orion<State, Context>(
  (app) => {
    app.use(
      cors(),
      bodyParser(),
      oldBodyParser(),
      plain,
      typed,
      renderErrors(),
      fromExpress(helmet()),
    );
    app.get(':id', cors(), plain, typed, (ctx) => {
      exactly<State>()(ctx.state);
      exactly<number>()(ctx.db.find());
      exactly<{ id: string }>()(ctx.params);
      // @ts-expect-error not in the app's context
      return ctx.dbb;
    });
    app.resources('posts', { middleware: { create: [plain, typed] } });
    app
      .mount(new Koa(), { at: 'a' })
      .mount(plain)
      .mount(orion(() => {}));
    app.constraint(
      (ctx) => ctx.state.user.name === 'a',
      () => {},
    );
    app.constraint(
      // @ts-expect-error a constraint cannot be async
      async () => true,
      () => {},
    );
    app.get('x', demanding, (ctx) => exactly<true>()(ctx.state.admin));
    // @ts-expect-error the app has no such state
    app.get('x', demanding);
  },
  { createController: (Class, ctx) => new Class(ctx, ctx.db) },
);

orion((app) => {
  app.use(cors(), plain, forRouter).get(':id', forRouter, plain).get('x{/:id}', forRouter);
  app.mount(new Router().routes(), { at: 'old' });
  app.get(
    'x',
    fromExpress((req, res) => res.json(req.params)),
  );
});

new Koa<State, Context>().use(requestId()).use(routes);
new Koa().use(mount('/a', routes)).use((ctx) => {
  exactly<string>()(ctx.routes.anyPath(1, { page: 2 }));
  exactly<string>()(ctx.request.id);
});
websockify(new Koa()).ws.use(routes.ws);
express().use('/a', toExpress(routes, { fallthrough: false }));
routes.attach(createServer(), { origins: ['https://a.test', /b/] });
exactly<string>()(openapi(routes).info.title);

const found = routes.recognize('GET', '/');
if (found.route) exactly<number>()(found.route.line + found.params.id.length);

export class Posts extends Controller<{ postId: string }, State> {
  show() {
    exactly<string>()(this.params.postId + this.ctx.state.user.name);
    // @ts-expect-error a wrong key
    return this.params.id;
  }
}

export class Sockets extends WebSocketController {
  main() {
    this.socket.send(this.routes.rootUrl());
  }
}
