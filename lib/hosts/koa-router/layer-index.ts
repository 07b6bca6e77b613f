import type { Layer } from '@koa/router';
import { SegmentIndex } from '../../matching/segment-index.js';
import { placeOf } from './layer-place.js';

/**
 * The properties that decide which paths a layer matches. Its HTTP methods are read on each
 * request.
 */
interface Matching {
  readonly regexp: unknown;
  readonly match: unknown;
}

interface OrderedLayer {
  readonly layer: Layer;
  readonly order: number;
}

// Up to about this many layers, testing them all is quicker than looking them up.
const MAX_UNINDEXED_LAYERS = 20;

// Not a field of the router: `@koa/router` and apps copy routers, own properties and all.
const indexes = new WeakMap<readonly Layer[], LayerIndex>();

/** The layers of a stack that may match a path, in their order. */
export function candidatesIn(stack: readonly Layer[], path: string): readonly Layer[] {
  // An app may set `routerPath` to a value that is not a path, and `OPTIONS *` has no leading
  // slash.
  if (stack.length <= MAX_UNINDEXED_LAYERS || typeof path !== 'string' || !path.startsWith('/')) {
    return stack;
  }
  let index = indexes.get(stack);
  if (!index?.describes(stack)) indexes.set(stack, (index = new LayerIndex(stack)));
  return index.find(path);
}

/** An index of a snapshot of a router's stack. */
class LayerIndex {
  // The index uses the loosest rules, because each layer applies its own rules afterwards.
  private readonly tree = new SegmentIndex<OrderedLayer>({ sensitive: false, strict: false });
  /** Each layer, its `regexp` and its `match`, in one flat array that is fast to compare. */
  private readonly seen: readonly unknown[];

  constructor(stack: readonly Layer[]) {
    this.seen = stack.flatMap((layer: Matching) => [layer, layer.regexp, layer.match]);
    for (const [order, layer] of stack.entries()) {
      const ordered = { layer, order };
      const { variants, reach } = placeOf(layer);
      for (const segments of variants) this.tree.add(segments, reach, ordered);
    }
  }

  /**
   * Whether the stack is unchanged since it was indexed. Comparing is much cheaper than matching. A
   * Proxy or setters would be cheaper still, but the app could see them and could bypass them.
   */
  describes(stack: readonly Matching[]): boolean {
    const { seen } = this;
    if (stack.length * 3 !== seen.length) return false;
    for (let order = 0; order < stack.length; order++) {
      const at = order * 3;
      const layer = stack[order] as Matching;
      if (layer !== seen[at] || layer.regexp !== seen[at + 1] || layer.match !== seen[at + 2]) {
        return false;
      }
    }
    return true;
  }

  find(path: string): Layer[] {
    return this.tree.find(path).map(({ layer }) => layer);
  }
}
