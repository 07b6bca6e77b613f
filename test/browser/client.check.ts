// Runs a generated client in Chromium, found on PATH or named by CHROMIUM.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import Koa from 'koa';
import { channel, endpoint, events, orion, renderErrors, reply } from 'koa-orion';
import { chromium } from 'playwright-core';
import { z } from 'zod';
import { generate } from '../client/clients.js';
import { defer } from '../support/cleanup.js';
import { serveApp } from '../support/http.js';
import { attach } from '../support/sockets.js';

const upload = endpoint({
  params: { form: z.object({ note: z.string(), file: z.file() }) },
  call: async ({ params: { form } }) => [form.note, form.file.name, await form.file.text()],
});
const routes = orion((app) => {
  app
    .post('upload', upload)
    .get('nothing', () => reply(204))
    .get('done', endpoint({ emits: z.string(), call: () => reply(204) }))
    .get('names/new', () => 'new')
    .get('names/:id', (ctx) => [ctx.params.id]);
  app.post(
    'moved',
    endpoint({ returns: { 303: null }, call: () => reply(303, null, { Location: '/' }) }),
  );
  app.get(
    'ids',
    endpoint({ emits: z.string(), call: () => events(({ lastEventId }) => [lastEventId]) }),
  );
  app.ws(
    'echo',
    channel({ receives: z.string(), sends: z.string(), onMessage: ({ send }, text) => send(text) }),
  );
});

const SCRIPT = `(async () => {
  const api = (await import('/api.mjs')).createClient();
  const echo = await api.echo.connect();
  echo.send('Hi');
  const moved = await api.moved.create();
  return [
    await api.upload.create.orThrow({ form: { note: 'a\\nb', file: new File(['x'], 'é "1".txt') } }),
    (await api.upload.create({ form: {} })).error.name,
    await api.names.show.orThrow({ path: { id: 'new' } }),
    [moved.status, moved.error],
    (await (await api.ids.orThrow({ lastEventId: '日本' })).next()).value.data,
    (await echo.next()).value,
    typeof (await api.nothing.orThrow()),
    (await (await api.done.orThrow({ reconnect: true })).next()).done,
  ];
})()`;

describe('a generated client, in a browser', () => {
  it('sends files, reads errors, leaves a declared redirect, and streams', async () => {
    const code = readFileSync(generate(routes).out, 'utf8');
    const pages = (ctx) =>
      Object.assign(ctx, ctx.path === '/api.mjs' ? { body: code, type: 'js' } : { body: '<p>' });
    const { server, port } = await serveApp(new Koa().use(renderErrors()).use(routes).use(pages));
    attach(routes, server);
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    const browser = await chromium.launch({ executablePath });
    defer(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}/some/page`);
    expect(await page.evaluate(SCRIPT)).to.eql([
      ['a\nb', 'é "1".txt', 'x'],
      'ValidationError',
      ['new'],
      [0, undefined],
      '日本',
      'Hi',
      'undefined',
      true,
    ]);
  }).timeout(90_000);
});
