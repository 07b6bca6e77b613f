import { Readable } from 'node:stream';
import Koa, { type Middleware } from 'koa';
import { cpuMeter, listen } from '../meters.js';
import { serve } from '../serve.js';
import type { Task } from '../worker.js';
import { row, ROW_COUNT } from './rows.js';
import { orion } from 'koa-orion';

// It never waits, which is the worst case for other requests.
// eslint-disable-next-line @typescript-eslint/require-await
async function* rows(): AsyncGenerator<string> {
  for (let at = 0; at < ROW_COUNT; at++) yield row(at);
}

const withOrion = (): Middleware =>
  orion((app) => {
    app.get('ping', () => 'pong');
    app.get('rows', (ctx) => {
      ctx.type = 'csv';
      return rows();
    });
  });

const byHand: Middleware = (ctx) => {
  if (ctx.path === '/ping') {
    ctx.body = 'pong';
  } else {
    ctx.type = 'csv';
    ctx.body = Readable.from(rows());
  }
};

export const serveRows: Task = ({ name }) =>
  listen(serve(new Koa().use(name === 'Orion' ? withOrion() : byHand).callback()), cpuMeter());
