import { type Layer, Router, type RouterMiddleware } from '@koa/router';
import { withChosenType } from '../handlers/respond.js';
import { encodedPath } from '../route/pattern.js';
import { type PathRules, type Route, type Step, takesExtension } from '../route/route.js';
import { lazy } from '../values/memo.js';

/** Makes a route a real `@koa/router` layer, for its pattern and for the tools that read it. */
export function layerFor(route: Route, rules: PathRules): Layer {
  const { kind, methods, helper } = route;
  const options = { name: helper, ...(kind === 'mount' && { end: false, strict: true }) };
  const steps = stackOf(route) as RouterMiddleware[];
  return new Router({ ...rules }).register(layerPath(route), [...methods], steps, options) as Layer;
}

/** A router that gathers its layers when its stack is first read. Most apps never do read it. */
export function routerOf(layers: () => Layer[], rules: PathRules): Router {
  return Object.defineProperty(new Router({ ...rules }), 'stack', { get: lazy(layers) });
}

function layerPath({ kind, path, pattern }: Route): string {
  if (kind === 'mount' && path === '/') return '/{*rest}';
  return /[^\w/:*{}.-]/.test(path) ? encodedPath(pattern) : path;
}

function stackOf(route: Route): Step[] {
  const { middleware, target, kind } = route;
  const handler =
    kind === 'http' && takesExtension(route) ? withChosenType(target.run) : target.run;
  // OpenTelemetry wraps a function only in the first layer where it meets it. A first step of its
  // own lets every route be named in traces, even where a shared guard refuses the request.
  return middleware.map(({ run }, at) => (at === 0 ? run.bind(undefined) : run)).concat(handler);
}
