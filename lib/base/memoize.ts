const MAX_ENTRIES = 256;
const MAX_KEY_LENGTH = 256;

/** Caches results by key. Clients may choose the keys, so their number and length are limited. */
export function memoize<T extends object | null>(compute: (key: string) => T): (key: string) => T {
  const cache = new Map<string, T>();
  return (key) => {
    let result = cache.get(key);
    if (result === undefined) {
      result = compute(key);
      if (cache.size === MAX_ENTRIES) cache.clear();
      if (key.length <= MAX_KEY_LENGTH) cache.set(key, result);
    }
    return result;
  };
}

export function lazy<T>(compute: () => T): () => T {
  let computed: { value: T } | undefined;
  return () => (computed ??= { value: compute() }).value;
}
