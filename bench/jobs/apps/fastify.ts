// Fastify with JSON Schema, from which it compiles validators and serializers.
import type { Server } from 'node:http';
import { Readable } from 'node:stream';
import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import serveStatic from '@fastify/static';
import websocket from '@fastify/websocket';
import {
  fastify,
  type FastifyInstance,
  type FastifyReply,
  type onRequestHookHandler,
} from 'fastify';
import { z } from 'zod';
import { serveLargeTable } from '../large-table.js';
import {
  Article,
  Articles,
  eachAs,
  EVENT_COUNT,
  eventText,
  Imported,
  storedArticles,
  summaryOf,
} from '../records.js';
import {
  type Apps,
  Caption,
  findUser,
  Found,
  found,
  Id,
  Item,
  NOT_FOUND,
  PUBLIC,
  Search,
  SignUp,
  Updated,
  User,
} from '../shared.js';

export async function build(define: (app: FastifyInstance) => unknown): Promise<Server> {
  const app = fastify();
  await define(app);
  await app.ready();
  return app.server;
}

const jsonSchema = (schema: z.ZodType): Record<string, unknown> =>
  z.toJSONSchema(schema, {
    target: 'draft-7',
    // zod describes an email with both a format and a pattern. Fastify should check it only once.
    override({ jsonSchema }) {
      if (jsonSchema.format) delete jsonSchema.pattern;
    },
  });

const responding = (schema: z.ZodType): object => ({ 200: jsonSchema(schema) });

export const requireUser: onRequestHookHandler = (request, reply, done) => {
  const user = findUser(request.headers.authorization);
  if (!user) return void reply.code(401).send();
  request.setDecorator('user', user);
  done();
};

/** Fastify's core has no event streams, so the handler sends a Node stream. */
export function serveEvents(
  serializerFor: (reply: FastifyReply) => (article: Article) => string,
): Promise<Server> {
  const articles = storedArticles(EVENT_COUNT);
  return build((app) =>
    app.get('/feed', (_, reply) => {
      const serialize = serializerFor(reply);
      const source = eachAs(articles, (article) => eventText(article.id, serialize(article)));
      reply.type('text/event-stream').header('Cache-Control', 'no-cache');
      return reply.send(Readable.from(source));
    }),
  );
}

function list(count: number): Promise<Server> {
  const articles = storedArticles(count);
  return build((app) =>
    app.get('/articles', { schema: { response: responding(Articles) } }, () => articles),
  );
}

const search = (app: FastifyInstance): unknown =>
  app.get<{ Querystring: z.output<typeof Search> }>(
    '/items',
    { schema: { querystring: jsonSchema(Search), response: responding(Found) } },
    (request) => found(request.query),
  );

export const apps: Apps = {
  query: () => build(search),
  json: () =>
    build((app) =>
      app.put<{ Params: z.output<typeof Id>; Body: z.output<typeof Item> }>(
        '/items/:id',
        {
          schema: { params: jsonSchema(Id), body: jsonSchema(Item), response: responding(Updated) },
        },
        (request) => ({ id: request.params.id, ...request.body }),
      ),
    ),
  form: () =>
    build((app) =>
      app
        .register(formbody)
        .post(
          '/users',
          { schema: { body: jsonSchema(SignUp), response: responding(SignUp) } },
          (request) => request.body,
        ),
    ),
  upload: () =>
    build((app) =>
      app.register(multipart).post('/photos', async (request) => {
        const photo = (await request.file())!;
        const { length } = await photo.toBuffer();
        const field = photo.fields.title as { value: unknown } | undefined;
        const { title } = Caption.parse({ title: field?.value });
        return { title, name: photo.filename, size: length };
      }),
    ),
  file: () => build((app) => app.register(serveStatic, { root: PUBLIC })),
  guard: () =>
    build((app) =>
      app
        .decorateRequest('user', null)
        .get('/me', { onRequest: requireUser, schema: { response: responding(User) } }, (request) =>
          request.getDecorator<User>('user'),
        ),
    ),
  list: () => list(100),
  'list-1000': () => list(1000),
  import: () =>
    build((app) =>
      app.post<{ Body: Article[] }>(
        '/articles',
        { schema: { body: jsonSchema(Articles), response: responding(Imported) } },
        (request) => summaryOf(request.body),
      ),
    ),
  events() {
    const schema = jsonSchema(Article);
    return serveEvents((reply) => reply.compileSerializationSchema(schema));
  },
  routes: () => serveLargeTable('Fastify'),
  'not-found': () =>
    build((app) =>
      search(app.setNotFoundHandler((_, reply) => void reply.code(404).send(NOT_FOUND))),
    ),
  websocket: () =>
    build(async (app) => {
      await app.register(websocket);
      app.get('/echo', { websocket: true }, (socket) => {
        socket.on('message', (data: Buffer) => socket.send(data.toString()));
      });
    }),
};
