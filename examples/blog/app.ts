import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import Koa from 'koa';
import mount from 'koa-mount';
import { renderTemplate } from './pages.js';
import { routes } from './routes.js';
import { settings } from './settings.js';
import { renderErrors } from 'koa-orion';

// An ordinary Koa app, with its own middleware and a route on plain @koa/router.
export const app = new Koa({ proxy: settings.trustProxy });

app.use(async (ctx, next) => {
  const started = performance.now();
  await next();
  ctx.set('Server-Timing', `app;dur=${(performance.now() - started).toFixed(1)}`);
});
app.use(renderErrors());
app.use(bodyParser());

// A controller class calls this through `this.render`.
app.context.render = function (this: Koa.Context, name: string, locals: object): string {
  return renderTemplate(this, name, locals);
};

const router = new Router({ prefix: settings.basePath });
router.get('/health', (ctx) => {
  ctx.body = { status: 'ok' };
});
app.use(router.routes());

// Orion serves every other route.
app.use(mount(settings.basePath || '/', routes));
