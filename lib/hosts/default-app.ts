import type Koa from 'koa';
import { renderErrors } from '../middleware/render-errors.js';
import { requestId } from '../middleware/request-id.js';
import type { RoutesMiddleware } from '../tools/routes-middleware.js';

/** Adds the routes to an app, behind the middleware that `listen()` and `toFetch()` provide. */
export function withDefaults(app: Koa, routes: RoutesMiddleware): Koa {
  return app.use(requestId()).use(renderErrors()).use(routes);
}
