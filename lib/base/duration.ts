import ms from 'ms';

/** Milliseconds, from a number of them or a text such as `'30d'`. Nothing for anything else. */
export function millisecondsOf(given: unknown): number | undefined {
  // A text without a unit is more likely to mean seconds than the milliseconds that `ms` would read.
  const hasUnit = typeof given === 'string' && /[a-z]$/i.test(given);
  const value: unknown = hasUnit ? ms(given as ms.StringValue) : given;
  return typeof value === 'number' && Number.isFinite(value) && value >= 0 ? value : undefined;
}
