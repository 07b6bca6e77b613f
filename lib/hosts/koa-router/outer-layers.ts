import type { Layer, Router } from '@koa/router';
import type { Context } from 'koa';
import type { Params } from '../../route/fill.js';
import type { KoaMiddleware } from '../../route/route.js';
import { routeOf } from './copies.js';

/**
 * An outer router picks its layers by the method and path as they were sent. These are the steps
 * of those that it would have run before `chosen`, but for a method override or an extension.
 */
export function skippedSteps(
  ctx: Context,
  outer: Router,
  chosen: Layer,
  path: string,
): KoaMiddleware[] {
  const { originalMethod } = ctx.request;
  const stem = ctx.format === undefined ? path : withoutExtension(path, String(ctx.format));
  if (originalMethod === undefined && stem === path) return [];
  return outer.stack.slice(0, outer.stack.indexOf(chosen)).flatMap((layer) => {
    if (routeOf(layer)) return [];
    const { methods } = layer;
    if (methods.length === 0) {
      return layer.match(stem) && !layer.match(path) ? stepsOf(layer, stem) : [];
    }
    const isOverridden =
      methods.includes(ctx.method) && !methods.includes(originalMethod ?? ctx.method);
    return isOverridden && layer.match(path) ? stepsOf(layer, path) : [];
  });
}

function withoutExtension(path: string, format: string): string {
  const spelled = path.toLowerCase().lastIndexOf(`.${format}`);
  // `.htm` is the format `html`.
  const dot = spelled > path.lastIndexOf('/', path.length - 2) ? spelled : path.lastIndexOf('.');
  return dot > path.lastIndexOf('/', path.length - 2) ? path.slice(0, dot) : path;
}

/** An `exclusive` router runs one layer. These are the steps of the one that a copy has displaced. */
export function displacedSteps(ctx: Context, outer: Router, path: string): KoaMiddleware[] {
  if (!outer.exclusive) return [];
  const layer = (ctx.matched as Layer[]).findLast(
    (it) => outer.stack.includes(it) && it.methods.includes(ctx.method),
  );
  return layer ? stepsOf(layer, path) : [];
}

/** A layer's stack, with its own params for as long as it has the request. */
function stepsOf(layer: Layer, path: string): KoaMiddleware[] {
  let before: unknown;
  const enter: KoaMiddleware = (ctx, next) => {
    before = ctx.params;
    ctx.captures = layer.captures(path);
    ctx.params = layer.params(path, ctx.captures as string[], before as Params);
    if (layer.methods.length > 0) ctx._matchedRoute = layer.path;
    return next();
  };
  const leave: KoaMiddleware = (ctx, next) => {
    ctx.params = before;
    return next();
  };
  return [enter, ...(layer.stack as KoaMiddleware[]), leave];
}
