import type { Segment } from '../route/pattern.js';
import type { PathRules } from '../route/route.js';
import { merge, NONE, type Ordered, withItem } from './ordered.js';

/** What may follow a pattern's segments: nothing, an extension, or more segments. */
export type Reach = 'exact' | 'extension' | 'prefix';

class Node<Item> {
  param: Node<Item> | undefined = undefined;
  literals: Map<string, Node<Item>> | undefined = undefined;
  /** Patterns that end here. */
  ending: readonly Item[] = NONE;
  /** Patterns that continue with a glob or as a mount. Their RegExp decides whether they match. */
  open: readonly Item[] = NONE;
  /** Patterns whose last literal may take an extension, by that literal up to its first dot. */
  dotted: Map<string, readonly Item[]> | undefined = undefined;

  childFor(text: string): Node<Item> {
    this.literals ??= new Map();
    let child = this.literals.get(text);
    if (child === undefined) this.literals.set(text, (child = new Node()));
    return child;
  }
}

/** A tree over path segments that finds the few patterns a path can match, in their order. */
export class SegmentIndex<Item extends Ordered> {
  private readonly root = new Node<Item>();

  constructor(private readonly rules: PathRules) {}

  /** Items must be added in their order. A `host` counts as a segment in front of the path. */
  add(segments: readonly Segment[], reach: Reach, item: Item, host?: string): void {
    let node = host === undefined ? this.root : this.root.childFor(host);
    for (const segment of segments) {
      if (segment.kind === 'glob' || segment.kind === 'wild') {
        node.open = withItem(node.open, item);
        return;
      }
      if (segment.kind !== 'literal') {
        node = node.param ??= new Node();
        continue;
      }
      const text = this.foldCase(segment.text);
      if (reach === 'prefix' && text === '') break;
      if (reach === 'extension' && segment === segments.at(-1)) {
        const stem = text.split('.', 1)[0] ?? '';
        node.dotted ??= new Map();
        node.dotted.set(stem, withItem(node.dotted.get(stem) ?? NONE, item));
      }
      node = node.childFor(text);
    }
    if (reach === 'prefix') node.open = withItem(node.open, item);
    else node.ending = withItem(node.ending, item);
  }

  find(path: string): readonly Item[] {
    return this.walk(this.root, this.foldCase(path), 1);
  }

  findOnHost(host: string, path: string): readonly Item[] {
    const node = this.root.literals?.get(host);
    return node === undefined ? NONE : this.walk(node, this.foldCase(path), 1);
  }

  /**
   * `from` is the node for the segments already read, and `start` is the offset of the next
   * segment.
   */
  private walk(from: Node<Item>, path: string, start: number): readonly Item[] {
    const { length } = path;
    let found: readonly Item[] = NONE;
    for (let node: Node<Item> | undefined = from; node !== undefined;) {
      found = merge(found, node.open);
      if (start > length) return merge(found, node.ending);
      if (start === length && !this.rules.strict) found = merge(found, node.ending);

      const end = segmentEnd(path, start);
      if (node.dotted !== undefined && end >= length - 1) {
        const dot = path.indexOf('.', start);
        if (dot !== -1) found = merge(found, node.dotted.get(path.slice(start, dot)) ?? NONE);
      }
      const literal: Node<Item> | undefined = node.literals?.get(path.slice(start, end));
      const param: Node<Item> | undefined = end > start ? node.param : undefined;
      start = end + 1;
      // Recursion is needed only if both a literal and a param match.
      if (literal !== undefined && param !== undefined) {
        found = merge(found, this.walk(param, path, start));
      }
      node = literal ?? param;
    }
    return found;
  }

  private foldCase(text: string): string {
    return this.rules.sensitive ? text : text.toLowerCase();
  }
}

export function segmentEnd(path: string, start: number): number {
  const slash = path.indexOf('/', start);
  return slash === -1 ? path.length : slash;
}
