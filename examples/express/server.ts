import type { AddressInfo } from 'node:net';
import express from 'express';
import { notes, routes } from './routes.js';
import type { Helpers } from 'koa-orion';
import { toExpress } from 'koa-orion/express';

const app = express();
app.use(express.json());
app.use((req, res, next) => {
  res.locals.visitor = req.query.name ?? 'stranger';
  next();
});

// This is the only new line. Requests that match no Orion route continue to the routes below.
app.use(toExpress(routes));

app.get('/', (_req, res) => {
  const helpers = res.locals.routes as Helpers;
  res.json({ notes: notes.map((_, id) => helpers.noteUrl(id)) });
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Express with Orion at http://localhost:${(server.address() as AddressInfo).port}`);
});
routes.attach(server);
