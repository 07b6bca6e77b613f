import ms from 'ms';

/** Milliseconds, from a number of them or a text such as `'30d'`. Nothing for anything else. */
export function millisecondsOf(given: unknown): number | undefined {
  const value = typeof given === 'string' && given !== '' ? parse(given) : given;
  return typeof value === 'number' && Number.isFinite(value) && value >= 0 ? value : undefined;
}

function parse(text: string): number | undefined {
  // Whoever writes `'1M'` means a month, which `ms` would read as a minute.
  if (text.endsWith('M')) return undefined;
  const duration = ms(text as ms.StringValue);
  // `ms` adds a quarter of a leap day, but everybody knows a year as `max-age=31536000`.
  return /[^a-z]y/i.test(text) ? Math.round((duration / 365.25) * 365) : duration;
}
