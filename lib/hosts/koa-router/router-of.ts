import { type Layer, Router } from '@koa/router';
import type { PathRules } from '../../route/route.js';
import { lazy } from '../../base/memoize.js';

/**
 * `routes.router`. It gathers its layers when its stack is first read, which most apps never do.
 * Its middleware is `routes`, since its own dispatch would run the layers without their constraints.
 */
export function routerOf(layers: () => Layer[], routes: object, rules: PathRules): Router {
  return Object.defineProperties(new Router({ ...rules }), {
    stack: { get: lazy(layers) },
    middleware: { value: () => routes },
  });
}
