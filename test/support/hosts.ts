import express5 from 'express';
import express4 from 'express4';
import Koa3 from 'koa';
import mount from 'koa-mount';
import { orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import Koa2 from 'koa2';
import { GATEWAYS } from './gateways.js';
import { skipWhatCannotApply } from './host-limits.js';
import { serveApp } from './http.js';

// Each host builds an app around one router or several. `at` mounts them under a prefix, and
// `rest` is the remainder of the app, as `(req) => text`. Errors that reach the app are in `errors`.

function koaHost(name, Koa, gateway = undefined) {
  const build = (routers, { at = '/', rest, proxy = false, subdomainOffset = 2 }, errors) => {
    const app = new Koa({ proxy, subdomainOffset }).on('error', (error) => errors.push(error));
    for (const routes of routers) app.use(mount(at, routes));
    return app.use((ctx) => {
      const text = rest?.(ctx.req, ctx.routes);
      if (text !== undefined) ctx.body = text;
    });
  };
  return { ...host(name, build, gateway), Koa };
}

function expressHost(name, express) {
  const build = (routers, { at = '/', rest, proxy = false, subdomainOffset = 2 }, errors) => {
    const app = express().set('trust proxy', proxy).set('subdomain offset', subdomainOffset);
    for (const routes of routers) {
      app.use(
        at,
        toExpress(routes, { fallthrough: rest !== undefined || routes !== routers.at(-1) }),
      );
    }
    app.use((req, res, next) => {
      const text = rest?.(req, res.locals.routes);
      if (text === undefined) next();
      else res.send(text);
    });
    return app.use((error, req, res, _next) => {
      errors.push(error);
      res
        .status(error.status ?? 500)
        .type('text')
        .send(error.expose ? error.message : 'Internal Server Error');
    });
  };
  return { ...host(name, build), express };
}

function host(name, build, gateway = (app) => app) {
  const serveRouters = async (routers, settings = {}) => {
    const errors = [];
    return Object.assign(await serveApp(await gateway(build(routers, settings, errors))), {
      errors,
      routes: routers[0],
    });
  };
  const serve = (draw, options = {}, settings = {}) =>
    serveRouters([orion(draw, { onWarning: failOnWarning, ...options })], settings);
  return { name, serve, serveRouters };
}

function failOnWarning(warning) {
  throw warning;
}

export const koaHosts = [koaHost('Koa 2', Koa2), koaHost('Koa 3', Koa3)];
export const expressHosts = [
  expressHost('Express 4', express4),
  expressHost('Express 5', express5),
];
export const { serve } = koaHosts[1];

const gatewayHosts = Object.entries(GATEWAYS).map(([name, gateway]) =>
  koaHost(name, Koa3, gateway),
);

/** Runs a suite on Koa 2 and 3, on Express 4 and 5, and on Koa 3 behind each gateway. */
export function onEveryHost(subject, suite) {
  for (const host of [...koaHosts, ...expressHosts, ...gatewayHosts]) {
    describe(`${subject}, on ${host.name}`, function () {
      suite(host);
      skipWhatCannotApply(this, subject, host.name);
    });
  }
}

export const params = (ctx) => ({ ...ctx.params });
export const says = (text) => () => text;

/** Middleware that leaves its name in the X-Trail header. */
export const mark = (name) => (ctx, next) => {
  ctx.set('X-Trail', `${ctx.response.get('X-Trail') ?? ''}${name}`);
  return next();
};

export const guard = (ctx, next) => (ctx.get('Authorization') ? next() : ctx.throw(401));

/** Controllers, in any folder, whose every action answers with its name and params. */
export function echoControllers(names, extraActions = []) {
  const actions = ['index', 'create', 'new', 'show', 'edit', 'update', 'destroy', ...extraActions];
  const controller = (name) =>
    Object.fromEntries(
      actions.map((action) => [
        action,
        (ctx) => [`${name}#${action}`, ...Object.values(ctx.params)].join(' '),
      ]),
    );
  return Object.fromEntries(names.map((name) => [name, controller(name)]));
}
