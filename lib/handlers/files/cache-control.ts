import { millisecondsOf } from '../../base/duration.js';
import { wrongType } from '../../base/orion-error.js';
import type { CacheOptions } from './options.js';

/** Caches need not count any higher (RFC 9111, 1.2.2). */
const MAX_SECONDS = 2 ** 31;

export function cacheControlFor({ maxAge, immutable = false }: CacheOptions): string {
  if (typeof immutable !== 'boolean') throw wrongType('immutable', 'true or false', immutable);
  const age = millisecondsOf(maxAge ?? 0);
  if (age === undefined) {
    throw wrongType('maxAge', "milliseconds, or a duration such as '30d' or '1y'", maxAge);
  }
  const seconds = Math.min(Math.floor(age / 1000), MAX_SECONDS);
  return `max-age=${seconds}${immutable ? ', immutable' : ''}`;
}
