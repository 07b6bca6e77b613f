import type { Server } from 'node:http';
import Koa from 'koa';
import { type Apps, found, Id, Item, Photo, PUBLIC, Search, serve, SignUp } from '../shared.js';
import { channel, endpoint, orion, renderErrors } from 'koa-orion';

export const search = endpoint({
  params: { query: Search },
  call: ({ params }) => found(params.query),
});

export const update = endpoint({
  params: { path: Id, json: Item },
  call: ({ params }) => ({ id: params.path.id, ...params.json }),
});

export const signUp = endpoint({ params: { form: SignUp }, call: ({ params }) => params.form });

export const upload = endpoint({
  params: { form: Photo },
  call({ params }) {
    const { title, photo } = params.form;
    return { title, name: photo.name, size: photo.size };
  },
});

const echo = channel({ onMessage: ({ socket }, text) => socket.send(text) });

const serveRoutes = (routes: ReturnType<typeof orion>, app = new Koa()): Server =>
  serve(app.use(routes).callback());

export const apps: Apps = {
  query: () => serveRoutes(orion((app) => app.get('items', search))),
  json: () => serveRoutes(orion((app) => app.put('items/:id', update))),
  form: () => serveRoutes(orion((app) => app.post('users', signUp))),
  upload: () => serveRoutes(orion((app) => app.post('photos', upload))),
  file: () => serveRoutes(orion((app) => app.static('/', { dir: PUBLIC }))),
  404: () =>
    serveRoutes(
      orion((app) => app.get('items', search)),
      new Koa().use(renderErrors()),
    ),
  websocket() {
    const routes = orion((app) => app.ws('echo', echo));
    const server = serveRoutes(routes);
    routes.attach(server);
    return server;
  },
};
