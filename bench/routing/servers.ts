import type { Server } from 'node:http';
import Koa from 'koa';
import { serve } from '../serve.js';
import { bodyFor, KOA_ROUTERS } from './routers.js';
import type { Row } from './tables.js';

type Build = (rows: readonly Row[]) => Promise<Server>;

const onKoa = Object.entries(KOA_ROUTERS).map(([name, router]): [string, Build] => [
  name,
  (rows) => Promise.resolve(serve(new Koa().use(router(rows)).callback())),
]);

export const SERVERS: Record<string, Build> = {
  ...Object.fromEntries(onKoa),
  async Fastify(rows) {
    const app = (await import('fastify')).fastify();
    rows.forEach(([method, url], at) => {
      const body = bodyFor(url, at);
      app.route({
        method,
        url,
        handler: (request, reply) => void reply.send(body(request.params)),
      });
    });
    await app.ready();
    return app.server;
  },
  async Hono(rows) {
    const app = new (await import('hono')).Hono();
    rows.forEach(([method, path], at) => {
      const body = bodyFor(path, at);
      app.on(method, path, (c) => c.text(body(c.req.param())));
    });
    return serve((await import('@hono/node-server')).getRequestListener(app.fetch));
  },
  async Express(rows) {
    const app = (await import('express')).default().disable('etag').disable('x-powered-by');
    rows.forEach(([method, path], at) => {
      const body = bodyFor(path, at);
      app[method.toLowerCase() as 'get'](path, (req, res) => void res.send(body(req.params)));
    });
    return serve(app);
  },
};
