import Koa from 'koa';
import { helperContextOf } from '../helpers/bind-helpers.js';
import { renderErrors } from '../middleware/render-errors.js';
import { requestId } from '../middleware/request-id.js';
import type { RoutesMiddleware } from '../tools/routes-middleware.js';

/** The app that `listen()` and `toFetch()` make around the routes. */
export function defaultApp(routes: RoutesMiddleware, first: Koa.Middleware[] = []): Koa {
  const app = new Koa({ subdomainOffset: helperContextOf(routes.helpers)?.subdomainOffset });
  for (const middleware of first) app.use(middleware);
  return app.use(requestId()).use(renderErrors()).use(routes);
}
