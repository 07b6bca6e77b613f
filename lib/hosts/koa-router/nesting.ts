import type { Layer } from '@koa/router';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { pathToRegexp } from 'path-to-regexp';
import { memoize } from '../../base/memoize.js';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { owningBody } from '../../handlers/respond.js';
import { canonicalPath, decodeParam, onThisSite } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Matcher } from '../../matching/matcher.js';
import type { Params } from '../../route/fill.js';
import type { KoaMiddleware } from '../../route/route.js';
import { layerFor } from './layers.js';

// `router.use(routes)` never calls `routes`. It copies the layers of `routes.router`, own properties
// and all, puts its prefix on them, and later matches and runs them itself. So each layer carries a
// `match` of its own, by which a copy hands its requests to the dispatcher and its constraints.

/** An outer router's copy of a route's layer. */
interface Copy extends Layer {
  /** Its stack, with that router's `param` callbacks in front, set aside for the dispatcher. */
  steps?: KoaMiddleware[];
  [ORIGINAL]?: { readonly compiled: CompiledRoute; readonly path: Layer['path'] };
}

/** A path, cut at the end of an outer router's prefix. */
interface Split {
  readonly prefix: string;
  readonly params: Params;
  readonly rest: string;
  readonly candidates: readonly CompiledRoute[];
}

/** What the outer router leaves at `ctx.captures`, just before it runs a copy's stack. */
type Captures = string[] & { copy: Copy; split: Split };

const ORIGINAL = Symbol('original');

/** The layers of one router, fit to be nested in any version of `@koa/router`. */
export function nestableLayers(matcher: Matcher, dispatcher: Dispatcher): Layer[] {
  const split = splitter(matcher);
  const handOver: KoaMiddleware = (ctx, next) => dispatchNested(dispatcher, ctx, next);

  return matcher.compiledRoutes.map((compiled) => {
    const layer = layerFor(compiled.route, matcher.rules);
    const [match, captures] = [layer.match.bind(layer), layer.captures.bind(layer)];
    return Object.assign(layer, {
      [ORIGINAL]: { compiled, path: layer.path },
      match(this: Copy, path: string): boolean {
        if (this === layer) return match(path);
        if (!split(prefixOf(this), path)?.candidates.includes(compiled)) return false;
        divert(this, handOver);
        return true;
      },
      captures(this: Copy, path: string): string[] {
        if (this === layer) return captures(path);
        return Object.defineProperties([], {
          copy: { value: this },
          split: { value: split(prefixOf(this), path) },
        });
      },
    });
  });
}

function routeOf(layer: Copy): CompiledRoute | undefined {
  return layer[ORIGINAL]?.compiled;
}

/** The pattern that outer routers have put in front of a copy's own. */
function prefixOf(copy: Copy): string {
  const [path, own] = [String(copy.path), String(copy[ORIGINAL]?.path)];
  const replacesRoot = own === '/' && !copy.opts.strict && path !== own;
  return replacesRoot ? path : path.slice(0, -own.length);
}

function splitter(matcher: Matcher): (prefix: string, path: string) => Split | undefined {
  const { sensitive } = matcher.rules;
  const patternOf = memoize((prefix) =>
    pathToRegexp(prefix, { sensitive, end: false, trailing: false }),
  );
  const split = (prefix: string, path: string): Split | undefined => {
    const { regexp, keys } = patternOf(prefix);
    const found = regexp.exec(path);
    if (found === null) return undefined;
    const params: Params = {};
    for (const [at, { name }] of keys.entries()) {
      const raw = found[at + 1];
      if (raw) params[name] = decodeParam(raw) ?? raw;
    }
    const rest = canonicalPath(path.slice(found[0].length)) || '/';
    return { prefix: canonicalPath(found[0]), params, rest, candidates: matcher.onAnyHost(rest) };
  };
  // Every copy in turn asks about the same path.
  let last: { prefix: string; path: string; split: Split | undefined } | undefined;
  return (prefix, path) => {
    if (last?.prefix !== prefix || last.path !== path) {
      last = { prefix, path, split: split(prefix, path) };
    }
    return last.split;
  };
}

/** Leaves a copy one step, for any method: overrides and refusals are the dispatcher's to judge. */
function divert(copy: Copy, handOver: KoaMiddleware): void {
  const stack = copy.stack as KoaMiddleware[];
  copy.steps = copy.steps ? [...stack.slice(0, -1), ...copy.steps] : stack;
  copy.stack = [handOver] as Layer['stack'];
  if (Object.hasOwn(copy.methods, 'includes')) return;
  copy.methods = Object.defineProperty([...copy.methods], 'includes', { value: () => true });
}

function dispatchNested(dispatcher: Dispatcher, ctx: Context, next: Next): Promise<unknown> {
  const { copy, split } = ctx.captures as Captures;
  const matched = ctx.matched as Copy[];
  // The first copy on a path has dispatched for them all.
  if (!matched.includes(copy)) return next();
  const siblings = matched.filter(
    (it) =>
      split.candidates.includes(routeOf(it) as CompiledRoute) && prefixOf(it) === prefixOf(copy),
  );
  const outerParams = { ...(ctx.params as Params | undefined), ...split.params };

  const leave = (): Promise<unknown> => {
    // This also keeps `allowedMethods()` from counting routes whose constraints have failed.
    ctx.matched = (ctx.matched as Copy[]).filter((it) => !siblings.includes(it));
    return next();
  };
  const run = (compiled: CompiledRoute, _: Context, onward: Next): unknown => {
    const chosen = siblings.find((it) => routeOf(it) === compiled);
    // The app has taken this layer out of the outer stack.
    if (chosen?.steps === undefined) return onward();
    const params = { ...outerParams, ...(ctx.params as Params) };
    const { path } = chosen;
    const basePath = onThisSite(split.prefix + (ctx.basePath as string));
    Object.assign(ctx, { params, basePath, routerPath: path, _matchedRoute: path });
    Object.assign(ctx.request, { params });
    return owningBody(compose(chosen.steps))(ctx, onward);
  };
  return dispatcher.dispatch(ctx, leave, { prefix: split.prefix, path: split.rest, run });
}
