import type { Server } from 'node:http';
import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import serveStatic from '@fastify/static';
import websocket from '@fastify/websocket';
import { fastify, type FastifyInstance } from 'fastify';
import { z } from 'zod';
import {
  type Apps,
  Caption,
  found,
  Id,
  Item,
  NOT_FOUND,
  PUBLIC,
  Search,
  SignUp,
} from '../shared.js';

async function build(define: (app: FastifyInstance) => unknown): Promise<Server> {
  const app = fastify();
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (data) => {
    const result = schema.safeParse(data);
    return result.success ? { value: result.data } : { error: result.error };
  });
  await define(app);
  await app.ready();
  return app.server;
}

/** Fastify's docs advise a schema for the answer, from which it compiles a serializer. */
const answering = (schema: z.ZodType): object => ({
  200: z.toJSONSchema(schema, { target: 'draft-7' }),
});

const Found = z.array(z.object({ id: z.number(), title: z.string(), done: z.boolean() }));

const search = (app: FastifyInstance): unknown =>
  app.get<{ Querystring: z.output<typeof Search> }>(
    '/items',
    { schema: { querystring: Search, response: answering(Found) } },
    (request) => found(request.query),
  );

export const apps: Apps = {
  query: () => build(search),
  json: () =>
    build((app) =>
      app.put<{ Params: z.output<typeof Id>; Body: z.output<typeof Item> }>(
        '/items/:id',
        { schema: { params: Id, body: Item, response: answering(Id.extend(Item.shape)) } },
        (request) => ({ id: request.params.id, ...request.body }),
      ),
    ),
  form: () =>
    build((app) =>
      app
        .register(formbody)
        .post(
          '/users',
          { schema: { body: SignUp, response: answering(SignUp) } },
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
  404: () =>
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
