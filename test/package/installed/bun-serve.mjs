// An app under Bun.serve, which passes a Request and takes a Response.
import { once } from 'node:events';
import { endpoint, events, file, orion } from 'koa-orion';
import { toFetch } from 'koa-orion/fetch';
import { z } from 'zod';

const counts = { openStreams: 0, chunks: 0 };

const add = endpoint({
  params: { json: z.object({ count: z.int() }) },
  call: ({ params }) => params.json,
});
const upload = endpoint({
  params: { form: z.object({ text: z.file() }) },
  call: ({ params }) => params.form.text.text(),
});

async function* news({ signal }) {
  counts.openStreams++;
  signal.addEventListener('abort', () => counts.openStreams--);
  yield 'first';
  await once(signal, 'abort');
}

async function* endless() {
  for (;;) {
    counts.chunks++;
    yield Buffer.alloc(65_536);
  }
}

const routes = orion((app) => {
  app.get('posts/:id', (ctx) => [ctx.href, ctx.ip]);
  app.redirect('articles/:id', '/posts/:id');
  app.post('add', add).post('upload', upload);
  app.post('echo', (ctx) => ctx.req);
  app.get('cookies', (ctx) => void ctx.cookies.set('a', '1').set('b', '2'));
  app.get('download', () => file(`${process.env.FILES}/large.txt`));
  app.get('news', () => events(news)).get('endless', endless);
  app.get('counts', () => counts);
});

const server = Bun.serve({ port: 0, hostname: '127.0.0.1', fetch: toFetch(routes) });
console.log(`http://localhost:${server.port}`);
process.once('SIGTERM', () => server.stop());
