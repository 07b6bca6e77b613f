import { type Layer, Router } from '@koa/router';
import { stackOf } from '../../dispatch/route-runner.js';
import type { KoaMiddleware, PathRules, Route } from '../../route/route.js';

export interface RouterView {
  /** `routes.router`. */
  readonly router: Router;
  /** A route's stack, as any tool that has read the router has left it. */
  readonly stackFor: (route: Route) => KoaMiddleware[];
}

/**
 * The routes as an `@koa/router`, whose layers are made when its stack is first read. Most apps
 * never do. Its middleware is `routes`, as its own dispatch would skip the routes' constraints.
 */
export function routerOf(makeLayers: () => Layer[], routes: object, rules: PathRules): RouterView {
  let layers: Layer[] | undefined;
  let inOrder: readonly Layer[] = [];
  const stack = (): Layer[] => (layers ??= [...(inOrder = makeLayers())]);
  return {
    router: Object.defineProperties(new Router({ ...rules }), {
      stack: { get: stack },
      middleware: { value: () => routes },
    }),
    stackFor: (route) =>
      (inOrder[route.order]?.stack as KoaMiddleware[] | undefined) ?? stackOf(route),
  };
}
