import type { Server } from 'node:http';
import Koa from 'koa';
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
  Photo,
  PUBLIC,
  Search,
  SignUp,
  User,
} from '../shared.js';
import * as api from 'koa-orion';

// With --against, this file runs on an earlier commit. A named import that it lacks would fail every
// job, and so would an endpoint that is defined outside its job.
const { channel, endpoint, events, guard, orion, renderErrors } = api;

const serveRoutes = (routes: api.Routes, app = new Koa()): Server =>
  serve(app.use(routes).callback());

function searchRoutes(): api.Routes {
  const search = endpoint({ params: { query: Search }, call: ({ params }) => found(params.query) });
  return orion((app) => app.get('items', search));
}

function recordApps(one: typeof Article, many: typeof Articles): Apps {
  function list(count: number): Server {
    const articles = storedArticles(count);
    const index = endpoint({ returns: many, call: () => articles });
    return serveRoutes(orion((app) => app.get('articles', index)));
  }
  return {
    list: () => list(100),
    'list-1000': () => list(1000),
    import() {
      const create = endpoint({
        params: { json: many },
        call: ({ params }) => summaryOf(params.json),
      });
      return serveRoutes(orion((app) => app.post('articles', create)));
    },
    events() {
      const articles = storedArticles(EVENT_COUNT);
      const feed = endpoint({
        emits: one,
        call: () => events(eachAs(articles, (article) => ({ id: article.id, data: article }))),
      });
      return serveRoutes(orion((app) => app.get('feed', feed)));
    },
  };
}

export const compiledApps = recordApps(z.compile(Article), z.compile(Articles));

export const apps: Apps = {
  ...recordApps(Article, Articles),
  query: () => serveRoutes(searchRoutes()),
  json() {
    const update = endpoint({
      params: { path: Id, json: Item },
      call: ({ params }) => ({ id: params.path.id, ...params.json }),
    });
    return serveRoutes(orion((app) => app.put('items/:id', update)));
  },
  form() {
    const signUp = endpoint({ params: { form: SignUp }, call: ({ params }) => params.form });
    return serveRoutes(orion((app) => app.post('users', signUp)));
  },
  guard() {
    const signedIn = guard({
      security: { bearer: { type: 'http', scheme: 'bearer' } },
      errors: { NotSignedIn: 401 },
      call({ ctx, errors }) {
        const user = findUser(ctx.get('Authorization'));
        if (!user) throw new errors.NotSignedIn();
        return { user };
      },
    });
    const me = endpoint.use(signedIn)({ returns: User, call: ({ ctx }) => ctx.state.user });
    return serveRoutes(orion((app) => app.get('me', me)));
  },
  upload() {
    const upload = endpoint({
      params: { form: Photo },
      call({ params }) {
        const { title, photo } = params.form;
        return { title, name: photo.name, size: photo.size };
      },
    });
    return serveRoutes(orion((app) => app.post('photos', upload)));
  },
  file: () => serveRoutes(orion((app) => app.static('/', { dir: PUBLIC }))),
  'not-found': () => serveRoutes(searchRoutes(), new Koa().use(renderErrors())),
  websocket() {
    const echo = channel({ onMessage: ({ socket }, text) => socket.send(text) });
    const routes = orion((app) => app.ws('echo', echo));
    const server = serveRoutes(routes);
    routes.attach(server);
    return server;
  },
  routes: () => serveLargeTable('Orion'),
};
