import ms from 'ms';

/**
 * Converts a number or a string such as `'30d'` to milliseconds. Returns `undefined` if it is
 * invalid.
 */
export function millisecondsOf(given: unknown): number | undefined {
  const value = typeof given === 'string' && given !== '' ? parse(given) : given;
  return typeof value === 'number' && Number.isFinite(value) && value >= 0 ? value : undefined;
}

function parse(text: string): number | undefined {
  // `'1M'` probably means a month, but `ms` would read it as a minute.
  if (text.endsWith('M')) return undefined;
  const duration = ms(text as ms.StringValue);
  // `ms` counts a year as 365.25 days, but people expect `max-age=31536000`, which is 365.
  return /[^a-z]y/i.test(text) ? Math.round((duration / 365.25) * 365) : duration;
}
