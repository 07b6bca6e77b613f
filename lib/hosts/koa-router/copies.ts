import type { Layer } from '@koa/router';
import { memoize } from '../../base/memoize.js';
import { canonicalPath } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Matcher } from '../../matching/matcher.js';
import type { Params } from '../../route/fill.js';
import type { KoaMiddleware } from '../../route/route.js';

export const ORIGINAL = Symbol('original');

/** An outer router's copy of a route's layer, or one of that router's own layers. */
export interface Copy extends Layer {
  [ORIGINAL]?: { readonly compiled: CompiledRoute; readonly path: Layer['path'] };
  /** The layer's stack, with the outer router's `param` callbacks first. The dispatcher runs it. */
  steps?: KoaMiddleware[];
}

/** A path, split at the end of an outer router's prefix. */
export interface Split {
  readonly path: string;
  readonly prefix: string;
  readonly params: Params;
  readonly rest: string;
  readonly candidates: readonly CompiledRoute[];
}

const MAX_PREFIX_DEPTH = 32;
// Stands for the routes' own paths, so that the prefix's pattern ends where a segment does.
const TAIL = '/-';

export function routeOf(layer: Copy): CompiledRoute | undefined {
  return layer[ORIGINAL]?.compiled;
}

/**
 * Returns a function that splits a path into a prefix and a remainder that matches a copy's route.
 */
export function pathSplitter(matcher: Matcher): (copy: Copy, path: string) => Split | undefined {
  const prefixes = memoize((): { layer?: Layer; path?: string; splits?: Split[] } => ({}));
  return (copy, path) => {
    const pattern = prefixOf(copy);
    const known = prefixes(pattern);
    // Every copy in turn asks about the same path.
    if (known.path !== path) {
      known.splits = splitsOf(path, (known.layer ??= prefixLayer(copy, pattern)), matcher);
      known.path = path;
    }
    return known.splits?.find(({ candidates }) =>
      candidates.includes(routeOf(copy) as CompiledRoute),
    );
  };
}

/** The pattern that outer routers have put in front of a copy's own. */
function prefixOf(copy: Copy): string {
  const [path, own] = [String(copy.path), String(copy[ORIGINAL]?.path)];
  const replacesRoot = own === '/' && !copy.opts.strict && path !== own;
  return replacesRoot ? path : path.slice(0, -own.length);
}

/**
 * Builds the layer with the outer router's own code, because each version has its own path syntax.
 */
function prefixLayer(copy: Copy, pattern: string): Layer {
  const blank = Object.create(Object.getPrototypeOf(copy) as object) as Layer;
  const opts = { sensitive: copy.opts.sensitive, end: true, strict: true };
  return Object.assign(blank, { path: TAIL, opts, paramNames: [] }).setPrefix(pattern);
}

/** Returns the longest prefix first. There are several only if the prefix has optional parts. */
function splitsOf(path: string, layer: Layer, matcher: Matcher): Split[] {
  const splits: Split[] = [];
  let end = -1;
  for (const segment of path.split('/', MAX_PREFIX_DEPTH)) {
    end += segment.length + 1;
    const [prefix, rest] = [path.slice(0, end), canonicalPath(path.slice(end)) || '/'];
    // To the outer router's guards, `/api//` is not `/api`.
    if (rest === '//' || !layer.match(prefix + TAIL)) continue;
    const params = layer.params(prefix, layer.captures(prefix + TAIL), {});
    splits.unshift({
      path,
      prefix: canonicalPath(prefix),
      params,
      rest,
      candidates: matcher.onAnyHost(rest),
    });
  }
  return splits;
}

/**
 * Replaces a copy's stack with one step that accepts every method. The dispatcher then handles
 * method overrides and rejects wrong methods.
 */
export function sendToDispatcher(copy: Copy, handOver: KoaMiddleware): void {
  const stack = copy.stack as KoaMiddleware[];
  // Steps may have been added before or after `handOver`. If a tracer has wrapped it, `indexOf`
  // gives -1, which selects the last step.
  copy.steps = copy.steps ? stack.toSpliced(stack.indexOf(handOver), 1, ...copy.steps) : stack;
  copy.stack = [handOver] as Layer['stack'];
  if (Object.hasOwn(copy.methods, 'includes')) return;
  copy.methods = Object.defineProperties([...copy.methods], {
    includes: { value: () => true },
    indexOf: { value: () => 0 },
  });
}
