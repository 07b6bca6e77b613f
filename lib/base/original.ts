// Helpers for replacing a property of another library's object. An inherited original is looked up
// on each use, so a later patch to the prototype, such as a tracer's, still applies.

type Method = (...args: never[]) => unknown;
type Accessor = { get: () => unknown; set: (value: unknown) => void };

/** Call this before replacing `owner[key]`. The result has the property that `owner` had. */
export function originalOf(owner: object, key: string): object {
  const own = Object.hasOwn(owner, key) && Object.getOwnPropertyDescriptor(owner, key);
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

/**
 * Makes a function that replaces the accessor `key` of one object. `accessorOver` is called once for
 * each original, because V8 is fast only if all requests share their getter and setter.
 */
export function accessorReplacer(
  key: string,
  accessorOver: (original: object) => object,
): (owner: object) => void {
  const descriptors = new WeakMap<object, PropertyDescriptor>();
  return (owner) => {
    const original = originalOf(owner, key);
    let descriptor = descriptors.get(original);
    if (descriptor === undefined) {
      // Inside the accessor, `super` is now the original.
      const accessor = Object.setPrototypeOf(accessorOver(original), original) as object;
      const { get, set } = Object.getOwnPropertyDescriptor(accessor, key) as Accessor;
      descriptors.set(original, (descriptor = { configurable: true, get, set }));
    }
    Object.defineProperty(owner, key, descriptor);
  };
}
