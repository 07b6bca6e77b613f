import { originalOf } from '../../base/original.js';

type Method = (...args: never[]) => unknown;

/**
 * Wraps a method of one object, and returns a function that undoes that. An inherited method is
 * looked up on each call, so a tracer's later hook on the prototype still runs.
 */
export function wrapMethod<Original extends Method>(
  owner: object,
  name: string,
  wrap: (original: Original, ...args: Parameters<Original>) => ReturnType<Original>,
): () => void {
  const wasOwn = Object.hasOwn(owner, name);
  const before = originalOf(owner, name);
  let isActive = true;

  function wrapper(this: unknown, ...args: Parameters<Original>): unknown {
    const original = (...given: unknown[]): unknown =>
      Reflect.apply(Reflect.get(before, name) as Method, this, given);
    return isActive ? wrap(original as Method as Original, ...args) : original(...args);
  }

  Reflect.set(owner, name, wrapper);
  return () => {
    isActive = false;
    // If somebody has wrapped the wrapper, it has to stay, and now only passes calls on.
    if (Reflect.get(owner, name) !== wrapper) return;
    if (wasOwn) Reflect.set(owner, name, Reflect.get(before, name));
    else Reflect.deleteProperty(owner, name);
  };
}
