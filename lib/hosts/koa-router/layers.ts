import { type Layer, Router, type RouterMiddleware } from '@koa/router';
import { stackOf } from '../../dispatch/route-runner.js';
import { encodedPath } from '../../route/pattern.js';
import type { PathRules, Route } from '../../route/route.js';

/** Makes a route a real `@koa/router` layer, for the tools and routers that read it. */
export function layerFor(route: Route, rules: PathRules): Layer {
  const { kind, methods, helper } = route;
  const options = {
    name: helper,
    ...(kind === 'mount' && { end: false, strict: true }),
    ...(kind === 'static' && { strict: false }),
  };
  const stack = stackOf(route) as RouterMiddleware[];
  return new Router({ ...rules }).register(layerPath(route), [...methods], stack, options) as Layer;
}

function layerPath({ kind, path, pattern }: Route): string {
  if (kind === 'mount' && path === '/') return '/{*rest}';
  return /[^\w/:*{}.-]/.test(path) ? encodedPath(pattern) : path;
}
