/** For each contender, its result in each round. */
export type Samples<Value = number> = Record<string, Value[]>;

export function median(values: readonly number[] = []): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** The median of the ratios within each round. */
export function ratio(samples: Samples, name: string, to: string): number {
  return median(samples[name]?.map((value, round) => value / (samples[to]?.[round] ?? NaN)));
}

/** Turns each `size` consecutive samples into their mean. A median would hide garbage collection. */
export function meansOf(samples: Samples, size: number): Samples {
  const means = (values: readonly number[]): number[] =>
    Array.from({ length: values.length / size }, (_, at) =>
      values.slice(at * size, (at + 1) * size).reduce((sum, value) => sum + value / size, 0),
    );
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, means(values)]));
}

/** Takes one quantity from rounds that measured several. */
export function pick<Key extends string>(samples: Samples<Record<Key, number>>, key: Key): Samples {
  return Object.fromEntries(
    Object.entries(samples).map(([name, values]) => [name, values.map((value) => value[key])]),
  );
}
