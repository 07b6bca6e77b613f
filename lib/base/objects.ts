/** A single value or an array of values. */
export type OneOrMany<T> = T | readonly T[];

export function listOf<T>(value: OneOrMany<T> | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? (value as readonly T[]) : [value as T];
}

/**
 * Whether the value is an object literal. It may come from another realm, as it does under Jest.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function hasMethod<Name extends string>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as Record<Name, unknown>)[name] === 'function'
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** How a property is defined, on the object itself or on the nearest prototype that has it. */
export function descriptorOf(owner: object | null, key: string): PropertyDescriptor {
  if (owner === null) return {};
  return (
    Object.getOwnPropertyDescriptor(owner, key) ??
    descriptorOf(Object.getPrototypeOf(owner) as object | null, key)
  );
}

/** Sets these properties on `owner` while `work` runs, and then restores the previous values. */
export async function withValues(
  owner: object,
  values: object,
  work: () => unknown,
): Promise<void> {
  const before = Object.keys(values).map(
    (key) => [key, Reflect.get(owner, key)] as [string, unknown],
  );
  Object.assign(owner, values);
  try {
    await work();
  } finally {
    Object.assign(owner, Object.fromEntries(before));
  }
}

/** Sets a function's name, which a bundler may change and which tracers and `orion routes` show. */
export function nameFunction<T extends object>(name: string, fn: T): T {
  return Object.defineProperty(fn, 'name', { value: name });
}

export function isClass(value: unknown): value is new () => object {
  return (
    typeof value === 'function' &&
    Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false
  );
}
