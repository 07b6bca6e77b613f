// An app that uses every part of the package, to be bundled or run on another runtime.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { channel, endpoint, events, file, html, orion, view } from 'koa-orion';
import { fromExpress } from 'koa-orion/express';
import { openapi } from 'koa-orion/openapi';
import Router from 'koa-orion/router';
import { z } from 'zod';

const { FILES } = process.env;
const post = view({ json: (id) => ({ id }), html: (id) => html`<h1>${id}</h1>` });
const legacy = new Router().get('/:id', (ctx) => (ctx.body = `legacy ${ctx.params.id}`));
let openStreams = 0;

const add = endpoint({
  params: { json: z.object({ count: z.int() }) },
  errors: { TooMany: 409 },
  call({ params, errors }) {
    if (params.json.count > 9) throw new errors.TooMany();
    return params.json;
  },
});
const upload = endpoint({
  params: { form: z.object({ note: z.object({ by: z.string() }), text: z.file() }) },
  call: async ({ params: { form } }) => [form.note.by, form.text.name, await form.text.text()],
});
const room = channel({
  errors: { Banned: 4003 },
  onMessage({ socket, errors }, text) {
    if (text === 'spam') throw new errors.Banned();
    socket.send(text.toUpperCase());
  },
});

async function* news({ signal }) {
  openStreams++;
  signal.addEventListener('abort', () => openStreams--);
  yield 'first';
  await once(signal, 'abort');
}

async function signIn(ctx, next) {
  await sleep(5);
  if (ctx.query.user === undefined) ctx.throw(401);
  ctx.cookies.set('user', ctx.query.user);
  await next();
}

const routes = orion((app) => {
  app.get('posts/:id', (ctx) => post(ctx.params.id));
  app.redirect('articles/:id', '/posts/:id');
  app.post('add', add).post('upload', upload);
  app.static('files', { dir: FILES }).get('download', () => file(`${FILES}/a.txt`));
  app.get('news', () => events(news)).get('streams', () => ({ openStreams }));
  app.get('broken', () => JSON.parse('{'));
  app.get('openapi', () => openapi(routes));
  app.get(
    'connect',
    fromExpress((_, res) => res.end('without Express')),
  );
  app.mount(legacy.routes(), { at: 'legacy' });
  app.connect(':target', () => 'connected');
  app.ws('room', room);
  app.use(signIn).ws('hello', (socket, ctx) => socket.send(`Hello, ${ctx.query.user}`));
});

const server = routes.listen({ port: 0, host: '127.0.0.1', maxPayload: 1000 });
server.on('listening', () => console.log(`http://localhost:${server.address().port}`));
process.once('SIGTERM', () => server.close(() => console.log('Closed')));
