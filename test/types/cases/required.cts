import Koa = require('koa');
import koaOrion = require('koa-orion');

new Koa().use(
  koaOrion.orion((app) => {
    app.get(':id', (ctx) => ctx.params.id + ctx.routes.rootPath());
    // @ts-expect-error a wrong key
    app.get(':id', (ctx) => ctx.params.idd);
  }),
);
