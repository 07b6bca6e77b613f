import { isThenable } from '../../base/objects.js';

export type Eventual<T> = T | PromiseLike<T>;

/** Goes on at once with a value, and waits only for a promise. */
export function andThen<T, Next>(
  value: Eventual<T>,
  next: (value: T) => Eventual<Next>,
): Eventual<Next> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}
