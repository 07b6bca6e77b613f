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
  /** Its stack, with that router's `param` callbacks in front, set aside for the dispatcher. */
  steps?: KoaMiddleware[];
}

/** A path, cut at the end of an outer router's prefix. */
export interface Split {
  readonly path: string;
  readonly prefix: string;
  readonly params: Params;
  readonly rest: string;
  readonly candidates: readonly CompiledRoute[];
}

const DEEPEST_PREFIX = 32;
// Stands for the routes' own paths, so that the prefix's pattern ends where a segment does.
const TAIL = '/-';

export function routeOf(layer: Copy): CompiledRoute | undefined {
  return layer[ORIGINAL]?.compiled;
}

/** Finds where a path can be cut so that its rest leads to a copy's route. */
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

/** Made by the outer router's own code, as each version of it has its own syntax. */
function prefixLayer(copy: Copy, pattern: string): Layer {
  const blank = Object.create(Object.getPrototypeOf(copy) as object) as Layer;
  const opts = { sensitive: copy.opts.sensitive, end: true, strict: true };
  return Object.assign(blank, { path: TAIL, opts, paramNames: [] }).setPrefix(pattern);
}

/** The longest prefix first. There are several only where it has optional parts. */
function splitsOf(path: string, layer: Layer, matcher: Matcher): Split[] {
  const splits: Split[] = [];
  let end = -1;
  for (const segment of path.split('/', DEEPEST_PREFIX)) {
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

/** Leaves a copy one step, for any method: overrides and refusals are the dispatcher's to judge. */
export function sendToDispatcher(copy: Copy, handOver: KoaMiddleware): void {
  const stack = copy.stack as KoaMiddleware[];
  // Steps may have been added on either side of it since. If a tracer has wrapped it, it is the last.
  copy.steps = copy.steps ? stack.toSpliced(stack.indexOf(handOver), 1, ...copy.steps) : stack;
  copy.stack = [handOver] as Layer['stack'];
  if (Object.hasOwn(copy.methods, 'includes')) return;
  copy.methods = Object.defineProperties([...copy.methods], {
    includes: { value: () => true },
    indexOf: { value: () => 0 },
  });
}
