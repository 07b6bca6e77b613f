import type { Segment } from '../route/pattern.js';
import type { PathRules } from '../route/route.js';

export interface Ordered {
  readonly order: number;
}

/** How far a path may run on past a pattern's segments. */
export type Reach = 'exact' | 'extension' | 'prefix';

const NONE: readonly never[] = [];

class Node<Item> {
  literals: Map<string, Node<Item>> | undefined = undefined;
  param: Node<Item> | undefined = undefined;
  /** Patterns that end here. */
  ending: Item[] | undefined = undefined;
  /** Patterns that go on in a way that only their RegExp can judge. */
  open: Item[] | undefined = undefined;
  /** Patterns whose last literal may take an extension, by that literal up to its first dot. */
  dotted: Map<string, Item[]> | undefined = undefined;
}

/** A tree over path segments that finds the few patterns a path can match, in their order. */
export class SegmentIndex<Item extends Ordered> {
  readonly #root = new Node<Item>();
  readonly #sensitive: boolean;
  readonly #strict: boolean;

  constructor({ sensitive, strict }: PathRules) {
    this.#sensitive = sensitive;
    this.#strict = strict;
  }

  /** Items must be added in their order. */
  add(segments: readonly Segment[], reach: Reach, item: Item): void {
    let node = this.#root;
    for (const [at, segment] of segments.entries()) {
      if (segment.kind === 'glob' || segment.kind === 'wild') {
        node.open = append(node.open, item);
        return;
      }
      if (segment.kind !== 'literal') {
        node = node.param ??= new Node();
        continue;
      }
      const text = this.#fold(segment.text);
      if (reach === 'extension' && at === segments.length - 1) {
        const stem = text.split('.', 1)[0] ?? '';
        node.dotted ??= new Map();
        node.dotted.set(stem, append(node.dotted.get(stem), item));
      }
      if (reach === 'prefix' && text === '') break;
      node.literals ??= new Map();
      const child = node.literals.get(text) ?? new Node<Item>();
      node.literals.set(text, child);
      node = child;
    }
    if (reach === 'prefix') node.open = append(node.open, item);
    else node.ending = append(node.ending, item);
  }

  find(path: string): readonly Item[] {
    return this.#walk(this.#root, this.#fold(path), 1);
  }

  /** `start` is just past the slash that follows the segments `node` stands for. */
  #walk(node: Node<Item>, path: string, start: number): readonly Item[] {
    let found: readonly Item[] = node.open ?? NONE;
    const atEnd = start > path.length || (start === path.length && !this.#strict);
    if (atEnd && node.ending) found = merge(found, node.ending);
    if (start > path.length) return found;

    const slash = path.indexOf('/', start);
    const end = slash === -1 ? path.length : slash;
    const literal = node.literals?.get(path.slice(start, end));
    if (literal) found = merge(found, this.#walk(literal, path, end + 1));
    if (node.param && end > start) found = merge(found, this.#walk(node.param, path, end + 1));
    if (node.dotted && end >= path.length - 1) {
      const dot = path.indexOf('.', start);
      if (dot !== -1) found = merge(found, node.dotted.get(path.slice(start, dot)) ?? NONE);
    }
    return found;
  }

  #fold(text: string): string {
    return this.#sensitive ? text : text.toLowerCase();
  }
}

function append<Item>(items: Item[] | undefined, item: Item): Item[] {
  if (items === undefined) return [item];
  if (items.at(-1) !== item) items.push(item);
  return items;
}

/** Joins two ordered lists. Nearly always one is empty, and then nothing is allocated. */
export function merge<Item extends Ordered>(
  a: readonly Item[],
  b: readonly Item[],
): readonly Item[] {
  if (a.length === 0) return b;
  if (b.length === 0) return a;
  const merged: Item[] = [];
  let next = 0;
  for (const item of a) {
    for (let other = b[next]; other && other.order <= item.order; other = b[++next]) {
      if (other !== item) merged.push(other);
    }
    merged.push(item);
  }
  return next < b.length ? merged.concat(b.slice(next)) : merged;
}
