import { fileURLToPath } from 'node:url';
import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import { Eta } from 'eta';
import Koa from 'koa';
import mount from 'koa-mount';
import { localsFor } from './locales.js';
import { routes } from './routes.js';
import { settings } from './settings.js';
import { renderErrors } from 'koa-orion';

// An ordinary Koa app, with its own middleware and a route on plain @koa/router…
export const app = new Koa({ proxy: settings.trustProxy });

app.use(async (ctx, next) => {
  const started = performance.now();
  await next();
  ctx.set('Server-Timing', `app;dur=${(performance.now() - started).toFixed(1)}`);
});
app.use(renderErrors());
app.use(bodyParser());

const templates = new Eta({ views: fileURLToPath(new URL('templates', import.meta.url)) });
app.context.render = function (this: Koa.Context, name: string, locals: object): string {
  const page = { prefix: settings.basePath, params: this.params as object };
  return templates.render(name, { ...page, ...localsFor(this), ...locals });
};

const router = new Router({ prefix: settings.basePath });
router.get('/health', (ctx) => {
  ctx.body = { status: 'ok' };
});
app.use(router.routes());

// …to which Orion adds the rest.
app.use(mount(settings.basePath || '/', routes));
