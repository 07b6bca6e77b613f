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
  const own = Object.hasOwn(owner, name) ? (Reflect.get(owner, name) as Method) : undefined;
  let isActive = true;

  function wrapper(this: unknown, ...args: Parameters<Original>): unknown {
    const original = (...given: unknown[]): unknown => {
      const method = own ?? (Reflect.get(Object.getPrototypeOf(owner) as object, name) as Method);
      return Reflect.apply(method, this, given);
    };
    return isActive ? wrap(original as Method as Original, ...args) : original(...args);
  }

  Reflect.set(owner, name, wrapper);
  return () => {
    isActive = false;
    // If somebody has wrapped the wrapper, it has to stay, and now only passes calls on.
    if (Reflect.get(owner, name) !== wrapper) return;
    if (own) Reflect.set(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  };
}
