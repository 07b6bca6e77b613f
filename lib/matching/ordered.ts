export interface Ordered {
  readonly order: number;
}

/** The shared empty array, so that a check for emptiness is a comparison by identity. */
export const NONE: readonly never[] = [];

const SHORT = 16;

export function withItem<Item>(items: readonly Item[], item: Item): readonly Item[] {
  if (items === NONE) return [item];
  if (items.at(-1) === item) return items;
  // `push` reserves memory for sixteen more items, and most arrays stay short.
  if (items.length < SHORT) return items.concat([item]);
  (items as Item[]).push(item);
  return items;
}

/** Merges two sorted arrays. Usually one of them is empty, and then nothing is allocated. */
export function merge<Item extends Ordered>(
  a: readonly Item[],
  b: readonly Item[],
): readonly Item[] {
  if (b === NONE) return a;
  return a === NONE ? b : interleave(a, b);
}

function interleave<Item extends Ordered>(a: readonly Item[], b: readonly Item[]): Item[] {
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
