import { isThenable } from '../../base/objects.js';

export type Eventual<T> = T | PromiseLike<T>;

/** Calls `next` with the value. The call is synchronous unless the value is a promise. */
export function andThen<T, Next>(
  value: Eventual<T>,
  next: (value: T) => Eventual<Next>,
): Eventual<Next> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}
