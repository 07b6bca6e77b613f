import type { Server } from 'node:http';
import { createAdaptorServer, getRequestListener, upgradeWebSocket } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { WebSocketServer } from 'ws';
import {
  type Apps,
  found,
  Id,
  Item,
  NOT_FOUND,
  Photo,
  PUBLIC,
  Search,
  serve,
  SignUp,
} from '../shared.js';

const serveApp = (app: Pick<Hono, 'fetch'>): Server => serve(getRequestListener(app.fetch));

const searchApp = (): Hono =>
  new Hono().get(
    '/items',
    validator('query', (query) => Search.parse(query)),
    (c) => c.json(found(c.req.valid('query'))),
  );

export const apps: Apps = {
  query: () => serveApp(searchApp()),
  json: () =>
    serveApp(
      new Hono().put(
        '/items/:id',
        validator('param', (params) => Id.parse(params)),
        validator('json', (body) => Item.parse(body)),
        (c) => c.json({ id: c.req.valid('param').id, ...c.req.valid('json') }),
      ),
    ),
  form: () =>
    serveApp(
      new Hono().post(
        '/users',
        validator('form', (fields) => SignUp.parse(fields)),
        (c) => c.json(c.req.valid('form')),
      ),
    ),
  upload: () =>
    serveApp(
      new Hono().post('/photos', async (c) => {
        const { title, photo } = Photo.parse(await c.req.parseBody());
        return c.json({ title, name: photo.name, size: photo.size });
      }),
    ),
  file: () => serveApp(new Hono().use(serveStatic({ root: PUBLIC }))),
  404: () => serveApp(searchApp().notFound((c) => c.json(NOT_FOUND, 404))),
  websocket() {
    const { fetch } = new Hono().get(
      '/echo',
      upgradeWebSocket(() => ({ onMessage: ({ data }, socket) => socket.send(data as string) })),
    );
    const server = new WebSocketServer({ noServer: true });
    return createAdaptorServer({ fetch, websocket: { server } }) as Server;
  },
};
