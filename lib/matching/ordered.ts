export interface Ordered {
  readonly order: number;
}

/** The one empty list, so that being empty can be seen without a look inside. */
export const NONE: readonly never[] = [];

const SHORT = 16;

export function withItem<Item>(items: readonly Item[], item: Item): readonly Item[] {
  if (items === NONE) return [item];
  if (items.at(-1) === item) return items;
  // `push` reserves room for sixteen more, and most lists stay short.
  if (items.length < SHORT) return items.concat([item]);
  (items as Item[]).push(item);
  return items;
}

/** Joins two ordered lists. Nearly always one is empty, and then nothing is allocated. */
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
