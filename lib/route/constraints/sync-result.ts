import { isThenable } from '../../base/objects.js';

/**
 * Converts a constraint's result to a boolean. A promise is truthy and would always pass, so it
 * throws.
 */
export function syncResult(result: unknown, constraint: string): boolean {
  if (!isThenable(result)) return Boolean(result);
  // The error below is the report; a rejection must not crash the process as well.
  result.then(undefined, () => undefined);
  throw new TypeError(
    `The constraint ${constraint} returned a promise. A constraint must be synchronous: ` +
      'do asynchronous checks in middleware.',
  );
}

/** Also true for a bound async function, which `util.types.isAsyncFunction` misses. */
export function isAsyncFunction(test: unknown): boolean {
  return Object.prototype.toString.call(test) === '[object AsyncFunction]';
}
