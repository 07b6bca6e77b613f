import type { Layer, Router, RouterMiddleware } from '@koa/router';
import { withChosenType } from '../handlers/respond.js';
import { encodedPath } from '../route/pattern.js';
import { type Route, type Step, takesExtension } from '../route/route.js';

/** Makes a route a real layer of the `@koa/router`, for its pattern and the tools that read it. */
export function addLayer(router: Router, route: Route): Layer {
  const { kind, path, methods, helper, pattern } = route;
  const options = kind === 'mount' ? { name: helper, end: false, strict: true } : { name: helper };
  const needsEncoding = /[^\w/:*{}.-]/.test(path);
  const layerPath =
    kind === 'mount' && path === '/' ? '/{*rest}' : needsEncoding ? encodedPath(pattern) : path;
  return router.register(
    layerPath,
    methods as string[],
    stackOf(route) as RouterMiddleware[],
    options,
  ) as Layer;
}

function stackOf(route: Route): Step[] {
  const { middleware, target, kind } = route;
  const handler =
    kind === 'http' && takesExtension(route) ? withChosenType(target.run) : target.run;
  // OpenTelemetry wraps a function only in the first layer where it meets it. A first step of its
  // own lets every route be named in traces, even where a shared guard refuses the request.
  return middleware.map(({ run }, at) => (at === 0 ? run.bind(undefined) : run)).concat(handler);
}
