import ms from 'ms';
import { wrongType } from '../../base/orion-error.js';
import type { CacheOptions } from './options.js';

/** Caches need not count any higher (RFC 9111, 1.2.2). */
const MOST_SECONDS = 2 ** 31;

export function cacheControlFor({ maxAge, immutable = false }: CacheOptions): string {
  if (typeof immutable !== 'boolean') throw wrongType('immutable', 'true or false', immutable);
  const age = typeof maxAge === 'string' ? parseDuration(maxAge) : (maxAge ?? 0);
  if (!Number.isFinite(age) || age < 0) {
    throw wrongType('maxAge', "milliseconds, or a duration such as '30d' or '1y'", maxAge);
  }
  const seconds = Math.min(Math.floor(age / 1000), MOST_SECONDS);
  return `max-age=${seconds}${immutable ? ', immutable' : ''}`;
}

function parseDuration(text: string): number {
  const duration = text === '' ? NaN : ms(text as ms.StringValue);
  // `ms` adds a quarter of a leap day, but everybody knows a year as `max-age=31536000`.
  return /y/i.test(text) ? (duration / 365.25) * 365 : duration;
}
