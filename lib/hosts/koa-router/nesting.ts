import type { Layer, Router } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { withBodyHandling } from '../../handlers/response/respond.js';
import { collapseLeadingSlashes } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Matcher } from '../../matching/matcher.js';
import type { Params } from '../../route/fill.js';
import type { KoaMiddleware } from '../../route/route.js';
import { type Copy, ORIGINAL, pathSplitter, routeOf, sendToDispatcher } from './copies.js';
import { layerFor } from './layers.js';
import { displacedSteps, skippedSteps } from './outer-layers.js';

// `router.use(routes)` never calls `routes`. It copies the layers of `routes.router` with their own
// properties, adds its prefix, and runs them itself. So each layer has its own `match` method,
// which sends a copy's requests through the dispatcher and its constraints.

/** What the outer router leaves at `ctx.captures`, just before it runs a copy's stack. */
type Captures = string[] & { copy: Copy; path: string };

/** Creates layers that can be nested in an `@koa/router`. */
export function nestableLayers(matcher: Matcher, dispatcher: Dispatcher): Layer[] {
  const split = pathSplitter(matcher);
  const handOver: KoaMiddleware = (ctx, next) => dispatchNested(dispatcher, split, ctx, next);

  return matcher.compiledRoutes.map((compiled) => {
    const layer = layerFor(compiled.route, matcher.rules);
    const inherited = Object.getPrototypeOf(layer) as Layer;
    return Object.assign(layer, {
      [ORIGINAL]: { compiled, path: layer.path },
      match(this: Copy, path: string): boolean {
        if (this === layer) return inherited.match.call(layer, path);
        if (split(this, path) === undefined) return false;
        sendToDispatcher(this, handOver);
        return true;
      },
      captures(this: Copy, path: string): string[] {
        if (this === layer) return inherited.captures.call(layer, path);
        return Object.defineProperties([], { copy: { value: this }, path: { value: path } });
      },
    });
  });
}

function dispatchNested(
  dispatcher: Dispatcher,
  splitAt: ReturnType<typeof pathSplitter>,
  ctx: Context,
  next: Next,
): Promise<unknown> {
  const { copy, path } = ctx.captures as Captures;
  const matched = ctx.matched as Copy[];
  const split = splitAt(copy, path);
  // The first copy that matched this path has already dispatched for all of them.
  if (split === undefined || !matched.includes(copy)) return next();
  const outer = ctx.router as Router;
  const siblings = matched.filter(
    (it) =>
      split.candidates.includes(routeOf(it) as CompiledRoute) &&
      splitAt(it, path)?.rest === split.rest,
  );
  const outerParams = { ...(ctx.params as Params | undefined), ...split.params };
  let hasRun = false;

  const leave = (): Promise<unknown> => {
    // Later layers, including those of another Orion router, read their router from `ctx.router`.
    ctx.router = outer;
    // This also keeps `allowedMethods()` from counting routes whose constraints have failed.
    ctx.matched = (ctx.matched as Copy[]).filter((it) => !siblings.includes(it));
    return compose(hasRun ? [] : displacedSteps(ctx, outer, path))(ctx, next);
  };
  const run = (compiled: CompiledRoute, _: Context, onward: Next): unknown => {
    const chosen = siblings.find((it) => routeOf(it) === compiled);
    // The app has taken this layer out of the outer stack.
    if (chosen?.steps === undefined) return onward();
    hasRun = true;
    const params = { ...outerParams, ...(ctx.params as Params) };
    const basePath = collapseLeadingSlashes(split.prefix + (ctx.basePath as string));
    Object.assign(ctx, { params, basePath, routerPath: chosen.path, _matchedRoute: chosen.path });
    Object.assign(ctx.request, { params });
    const steps = [...skippedSteps(ctx, outer, chosen, path), ...chosen.steps];
    return withBodyHandling(compose(steps))(ctx, onward);
  };
  return dispatcher.dispatch(ctx, leave, { prefix: split.prefix, path: split.rest, run });
}
