import type { Layer, Router } from '@koa/router';
import type { Context } from 'koa';
import { canonicalPath } from '../../http/path-encoding.js';
import type { Params } from '../../route/fill.js';
import type { KoaMiddleware } from '../../route/route.js';
import { routeOf } from './copies.js';

// The escapes of " ' < > [ \ ] ^ ` { | }
const OPTIONAL_ESCAPE = /%(?:2[27]|3[CE]|5[B-E]|60|7[B-D])/g;

/**
 * An outer router picks its layers by the method and path as they were sent. A method override, an
 * extension or an escape can therefore bypass layers that come before `chosen`. Returns the steps
 * of those layers.
 */
export function skippedSteps(
  ctx: Context,
  outer: Router,
  chosen: Layer,
  path: string,
): KoaMiddleware[] {
  const { originalMethod = ctx.method } = ctx.request;
  const stem = ctx.format === undefined ? path : withoutExtension(path, String(ctx.format));
  const paths = [...new Set([path, stem].flatMap(spellingsOf))];
  if (outer.exclusive || (originalMethod === ctx.method && paths.length === 1)) return [];
  return outer.stack.slice(0, outer.stack.indexOf(chosen)).flatMap((layer) => {
    if (routeOf(layer) || !takes(layer, ctx.method)) return [];
    // `koa-orion/router` also matches middleware by other spellings of the path.
    const isMatched = layer.match(path) || (ctx.matched as Layer[]).includes(layer);
    if (takes(layer, originalMethod) && isMatched) return [];
    const fitting = paths.find((it) => layer.match(it));
    return fitting === undefined ? [] : stepsOf(layer, fitting);
  });
}

function takes({ methods }: Layer, method: string): boolean {
  return methods.length === 0 || methods.includes(method);
}

/** Orion treats `it's` and `it%27s` as the same path, but `@koa/router` does not. */
function spellingsOf(path: string): string[] {
  const escaped = canonicalPath(path);
  return [path, escaped, escaped.replace(OPTIONAL_ESCAPE, decodeURIComponent)];
}

function withoutExtension(path: string, format: string): string {
  const spelled = path.toLowerCase().lastIndexOf(`.${format}`);
  // `.htm` is the format `html`.
  const dot = spelled > path.lastIndexOf('/', path.length - 2) ? spelled : path.lastIndexOf('.');
  return dot > path.lastIndexOf('/', path.length - 2) ? path.slice(0, dot) : path;
}

/**
 * An `exclusive` router runs only one layer. Returns the steps of the layer that it would have run
 * without the copy.
 */
export function displacedSteps(ctx: Context, outer: Router, path: string): KoaMiddleware[] {
  if (!outer.exclusive) return [];
  const layers = (ctx.matched as Layer[]).filter(
    (it) => outer.stack.includes(it) && it.methods.includes(ctx.method),
  );
  const layer =
    outer.opts.exclusive === 'specificity'
      ? layers.toSorted((a, b) => a.paramNames.length - b.paramNames.length)[0]
      : layers.at(-1);
  return layer ? stepsOf(layer, path) : [];
}

/** A layer's stack, with steps that set its params before it runs and restore them afterwards. */
function stepsOf(layer: Layer, path: string): KoaMiddleware[] {
  let before: unknown;
  const enter: KoaMiddleware = (ctx, next) => {
    before = ctx.params;
    ctx.captures = layer.captures(path);
    ctx.params = layer.params(path, ctx.captures as string[], before as Params);
    Object.assign(ctx.request, { params: ctx.params as Params });
    if (layer.methods.length > 0) ctx._matchedRoute = layer.path;
    return next();
  };
  const leave: KoaMiddleware = (ctx, next) => {
    ctx.params = before;
    Object.assign(ctx.request, { params: before });
    return next();
  };
  return [enter, ...(layer.stack as KoaMiddleware[]), leave];
}
