// Hono on Node, with zod. Hono has no response schemas, so a handler parses its own result.
import type { Server } from 'node:http';
import { createAdaptorServer, getRequestListener, upgradeWebSocket } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { createMiddleware } from 'hono/factory';
import { HTTPException } from 'hono/http-exception';
import { streamSSE } from 'hono/streaming';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { serve } from '../../serve.js';
import { serveLargeTable } from '../large-table.js';
import { Article, Articles, eachAs, EVENT_COUNT, storedArticles, summaryOf } from '../records.js';
import {
  type Apps,
  findUser,
  found,
  Id,
  Item,
  NOT_FOUND,
  Photo,
  PUBLIC,
  Search,
  SignUp,
  User,
} from '../shared.js';

const serveApp = (app: Pick<Hono, 'fetch'>): Server => serve(getRequestListener(app.fetch));

const searchApp = (): Hono =>
  new Hono().get('/items', zValidator('query', Search), (c) => c.json(found(c.req.valid('query'))));

const signedIn = createMiddleware<{ Variables: { user: User } }>(async (c, next) => {
  const user = findUser(c.req.header('Authorization'));
  if (!user) throw new HTTPException(401);
  c.set('user', user);
  await next();
});

function recordApps(one: typeof Article, many: typeof Articles): Apps {
  function list(count: number): Server {
    const articles = storedArticles(count);
    return serveApp(new Hono().get('/articles', (c) => c.json(many.parse(articles))));
  }
  return {
    list: () => list(100),
    'list-1000': () => list(1000),
    import: () =>
      serveApp(
        new Hono().post('/articles', zValidator('json', many), (c) =>
          c.json(summaryOf(c.req.valid('json'))),
        ),
      ),
    events() {
      const articles = storedArticles(EVENT_COUNT);
      const toEvent = (article: Article): { id: string; data: string } => ({
        id: String(article.id),
        data: JSON.stringify(one.parse(article)),
      });
      return serveApp(
        new Hono().get('/feed', (c) =>
          streamSSE(c, async (stream) => {
            for await (const event of eachAs(articles, toEvent)) await stream.writeSSE(event);
          }),
        ),
      );
    },
  };
}

export const compiledApps = recordApps(z.compile(Article), z.compile(Articles));

export const apps: Apps = {
  ...recordApps(Article, Articles),
  guard: () => serveApp(new Hono().get('/me', signedIn, (c) => c.json(User.parse(c.var.user)))),
  query: () => serveApp(searchApp()),
  json: () =>
    serveApp(
      new Hono().put('/items/:id', zValidator('param', Id), zValidator('json', Item), (c) =>
        c.json({ id: c.req.valid('param').id, ...c.req.valid('json') }),
      ),
    ),
  form: () =>
    serveApp(
      new Hono().post('/users', zValidator('form', SignUp), (c) => c.json(c.req.valid('form'))),
    ),
  upload: () =>
    serveApp(
      new Hono().post('/photos', async (c) => {
        const { title, photo } = Photo.parse(await c.req.parseBody());
        return c.json({ title, name: photo.name, size: photo.size });
      }),
    ),
  file: () => serveApp(new Hono().use(serveStatic({ root: PUBLIC }))),
  routes: () => serveLargeTable('Hono'),
  'not-found': () => serveApp(searchApp().notFound((c) => c.json(NOT_FOUND, 404))),
  websocket() {
    const { fetch } = new Hono().get(
      '/echo',
      upgradeWebSocket(() => ({ onMessage: ({ data }, socket) => socket.send(data as string) })),
    );
    const server = new WebSocketServer({ noServer: true });
    return createAdaptorServer({ fetch, websocket: { server } }) as Server;
  },
};
