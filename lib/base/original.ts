// Helpers for replacing a property of another library's object. An inherited original is looked up
// on each use, so a later patch to the prototype, such as a tracer's, still applies.

type Method = (...args: never[]) => unknown;

/** Call this before replacing `owner[key]`. The result has the property that `owner` had. */
export function originalOf(owner: object, key: string): object {
  const own = Object.getOwnPropertyDescriptor(owner, key);
  return own ? Object.defineProperty({}, key, own) : (Object.getPrototypeOf(owner) as object);
}

/** Call this before replacing a method. The result calls the method that `owner` had. */
export function originalMethod<Owner extends Record<Key, Method>, Key extends string>(
  owner: Owner,
  key: Key,
): Owner[Key] {
  const original = originalOf(owner, key) as Record<Key, Method>;
  const call: Method = (...args) => original[key].apply(owner, args);
  return call as Owner[Key];
}
