// Fastify with zod. As in the other zod apps, only the list and the guarded request check a response.
import type { Server } from 'node:http';
import formbody from '@fastify/formbody';
import {
  type FastifyPluginCallbackZod,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';
import { Article, Articles, storedArticles, summaryOf } from '../records.js';
import { type Apps, found, Id, Item, Search, SignUp, User } from '../shared.js';
import { build, requireUser, serveEvents } from './fastify.js';

const withZod = (
  define: (app: Parameters<FastifyPluginCallbackZod>[0]) => unknown,
): Promise<Server> =>
  build((app) => {
    app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
    define(app.withTypeProvider());
  });

function list(count: number): Promise<Server> {
  const articles = storedArticles(count);
  return withZod((app) =>
    app.get('/articles', { schema: { response: { 200: Articles } } }, () => articles),
  );
}

export const apps: Apps = {
  query: () =>
    withZod((app) =>
      app.get('/items', { schema: { querystring: Search } }, (request) => found(request.query)),
    ),
  json: () =>
    withZod((app) =>
      app.put('/items/:id', { schema: { params: Id, body: Item } }, (request) => ({
        id: request.params.id,
        ...request.body,
      })),
    ),
  form: () =>
    withZod((app) => {
      app.register(formbody);
      app.post('/users', { schema: { body: SignUp } }, (request) => request.body);
    }),
  guard: () =>
    withZod((app) => {
      app.decorateRequest('user', null);
      app.get('/me', { onRequest: requireUser, schema: { response: { 200: User } } }, (request) =>
        request.getDecorator<User>('user'),
      );
    }),
  list: () => list(100),
  'list-1000': () => list(1000),
  import: () =>
    withZod((app) =>
      app.post('/articles', { schema: { body: Articles } }, (request) => summaryOf(request.body)),
    ),
  events: () => serveEvents(() => (article) => JSON.stringify(Article.parse(article))),
};
