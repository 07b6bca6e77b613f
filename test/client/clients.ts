import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Koa from 'koa';
import { orion, renderErrors } from 'koa-orion';
import { WebSocket } from 'ws';
import { writeClient } from '../../dist/cli/client.mjs';
import { internalsOf } from '../../dist/tools/internals.js';
import { scratchFolder } from '../support/cleanup.js';
import { serveApp } from '../support/http.js';
import { attach } from '../support/sockets.js';

/** Does what `orion client` does once it has loaded the routes. */
export function generate(routes, flags = {}, files = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const out = join(folder, 'api.mjs');
  const { text } = writeClient({ routes, internals: internalsOf(routes) }, { out, ...flags });
  return { folder, out, text, load: () => import(pathToFileURL(out).href) };
}

/** Serves the routes, and gives a generated client that calls them. */
export async function serve(draw, { options, settings, before = (_, next) => next() } = {}) {
  const routes = orion(draw, options);
  const app = new Koa().use(before).use(renderErrors()).use(routes);
  app.silent = true;
  const { server, port } = await serveApp(app);
  attach(routes, server);
  const module = await generate(routes).load();
  const baseUrl = `http://127.0.0.1:${port}`;
  const api = module.createClient({
    baseUrl,
    WebSocket: globalThis.WebSocket ?? WebSocket,
    ...settings,
  });
  return { ...module, api, server, baseUrl };
}

export function rejection(promise) {
  return promise.then(
    () => Promise.reject(new Error('It should have failed.')),
    (error) => error,
  );
}

export async function collect(iterable, into = []) {
  for await (const item of iterable) into.push(item);
  return into;
}
