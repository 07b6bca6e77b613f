import { type Layer, Router, type RouterMiddleware } from '@koa/router';
import { withChosenType } from '../../handlers/respond.js';
import { encodedPath } from '../../route/pattern.js';
import {
  type PathRules,
  type Route,
  type KoaMiddleware,
  takesExtension,
} from '../../route/route.js';

/** Makes a route a real `@koa/router` layer, for its pattern and for the tools that read it. */
export function layerFor(route: Route, rules: PathRules): Layer {
  const { kind, methods, helper } = route;
  const options = {
    name: helper,
    ...(kind === 'mount' && { end: false, strict: true }),
    // A folder's URL ends in a slash.
    ...(kind === 'static' && { strict: false }),
  };
  const steps = stackOf(route) as RouterMiddleware[];
  return new Router({ ...rules }).register(layerPath(route), [...methods], steps, options) as Layer;
}

function layerPath({ kind, path, pattern }: Route): string {
  if (kind === 'mount' && path === '/') return '/{*rest}';
  return /[^\w/:*{}.-]/.test(path) ? encodedPath(pattern) : path;
}

function stackOf(route: Route): KoaMiddleware[] {
  const { middleware, target, kind } = route;
  const handler =
    kind === 'http' && takesExtension(route) ? withChosenType(target.run) : target.run;
  // OpenTelemetry wraps a function only in the first layer where it meets it. A first step of its
  // own lets every route be named in traces, even where a shared guard refuses the request.
  return middleware.map(({ run }, at) => (at === 0 ? run.bind(undefined) : run)).concat(handler);
}
