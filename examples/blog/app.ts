import { fileURLToPath } from 'node:url';
import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import { Eta } from 'eta';
import Koa from 'koa';
import { routes } from './routes.js';
import { renderErrors } from 'koa-orion';

// An ordinary Koa app, with its own middleware and a route on plain @koa/router…
export const app = new Koa();

app.use(async (ctx, next) => {
  const started = performance.now();
  await next();
  ctx.set('Server-Timing', `app;dur=${(performance.now() - started).toFixed(1)}`);
});
app.use(renderErrors());
app.use(bodyParser());

const templates = new Eta({ views: fileURLToPath(new URL('templates', import.meta.url)) });
app.context.render = (name: string, locals: object): string => templates.render(name, locals);

const router = new Router();
router.get('/health', (ctx) => {
  ctx.body = { status: 'ok' };
});
app.use(router.routes());

// …to which Orion adds the rest.
app.use(routes);
