// Each server stores the file, and responds with its size and its last bytes.
import { open, rm } from 'node:fs/promises';
import Koa, { type Middleware } from 'koa';
import { z } from 'zod';
import { listen, peakMemory } from '../meters.js';
import { serve } from '../serve.js';
import type { Task } from '../worker.js';
import { ENDING } from './body.js';

const LIMIT = 3e9;
const Caption = z.object({ title: z.string() });

async function withOrion(dir: string): Promise<Middleware> {
  const { endpoint, orion } = await import('koa-orion');
  const create = endpoint({
    params: { form: Caption.extend({ video: z.file() }) },
    uploads: { limit: LIMIT, dir },
    async call({ params }) {
      const { title, video } = params.form;
      return { title, size: video.size, ending: await video.slice(-ENDING.length).text() };
    },
  });
  return orion((app) => app.post('videos', create));
}

async function withMulter(dest: string): Promise<Middleware> {
  const { default: multer } = await import('@koa/multer');
  const { default: Router } = await import('@koa/router');
  const store = multer({ dest, limits: { fileSize: LIMIT } }).single('video');
  const router = new Router().post('/videos', store, async (ctx) => {
    const { title } = Caption.parse(ctx.request.body);
    const { path, size } = ctx.file;
    const ending = Buffer.alloc(ENDING.length);
    const file = await open(path);
    await file.read(ending, 0, ending.length, size - ending.length).finally(() => file.close());
    await rm(path);
    ctx.body = { title, size, ending: ending.toString() };
  });
  return router.routes() as Middleware;
}

export const serveUploads: Task = async ({ name, folder }) => {
  const middleware = await (name === 'Orion' ? withOrion : withMulter)(folder!);
  return listen(serve(new Koa().use(middleware).callback()), peakMemory);
};
