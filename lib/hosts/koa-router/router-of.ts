import { type Layer, Router } from '@koa/router';
import { stackOf } from '../../dispatch/route-runner.js';
import type { KoaMiddleware, PathRules, Route } from '../../route/route.js';

export interface RouterView {
  /** `routes.router`. */
  readonly router: Router;
  /** A route's stack, including changes that tools such as tracers have made to its layer. */
  readonly stackFor: (route: Route) => KoaMiddleware[];
}

/**
 * The routes as an `@koa/router`. The layers are created when `stack` is first read, which most
 * apps never do. Its `middleware()` nests it in another router, because its own dispatch would
 * bypass the constraints.
 */
export function routerOf(makeLayers: () => Layer[], rules: PathRules): RouterView {
  let layers: Layer[] | undefined;
  let inOrder: readonly Layer[] = [];
  const stack = (): Layer[] => (layers ??= [...(inOrder = makeLayers())]);
  const router = Object.defineProperty(new Router({ ...rules }), 'stack', { get: stack });
  const middleware = (): unknown =>
    new Router().use(Object.assign(() => undefined, { router })).routes();
  return {
    router: Object.defineProperty(router, 'middleware', { value: middleware }),
    stackFor: (route) =>
      (inOrder[route.order]?.stack as KoaMiddleware[] | undefined) ?? stackOf(route),
  };
}
