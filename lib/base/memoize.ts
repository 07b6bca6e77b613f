const MOST_ENTRIES = 256;
const LONGEST_KEY = 256;

/** Caches results by key. Clients may choose the keys, so their number and length are limited. */
export function memoize<T extends object | null>(compute: (key: string) => T): (key: string) => T {
  const answers = new Map<string, T>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      answer = compute(key);
      if (answers.size === MOST_ENTRIES) answers.clear();
      if (key.length <= LONGEST_KEY) answers.set(key, answer);
    }
    return answer;
  };
}

export function lazy<T>(compute: () => T): () => T {
  let computed: { value: T } | undefined;
  return () => (computed ??= { value: compute() }).value;
}
