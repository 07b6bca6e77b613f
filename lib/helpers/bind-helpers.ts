import { inspect } from 'node:util';
import type { Helpers } from '../../typings/koa.cjs';
import type { Directory } from './named-routes.js';
import type { Vantage } from './url-helper.js';
import type { Origin } from './origin.js';

/** Helpers with the place they are seen from. */
export interface Binding extends Vantage {
  readonly directory: Directory;
  /** The end of `prefix` that an outer `@koa/router` has matched, and left on the URL. */
  readonly nestedAt: string;
  /** What `ctx.routes` was before: an earlier router's helpers stay within reach. */
  readonly earlier: object | undefined;
  /** Node calls this on the proxy, so that the helpers print as their names. */
  [inspect.custom](): string[];
}

const BINDING = Symbol('binding');

// A proxy, so that a request pays for no helper it does not call, yet they destructure and spread.
const TRAPS: ProxyHandler<Binding> = {
  get(binding, key): unknown {
    if (key === BINDING) return binding;
    const helper = typeof key === 'string' ? binding.directory.find(key) : undefined;
    if (helper) return (...args: unknown[]): string => helper(binding, args);
    return Reflect.get(binding.earlier ?? {}, key);
  },
  has: (binding, key) => key !== BINDING && TRAPS.get?.(binding, key, undefined) !== undefined,
  ownKeys: ({ directory, earlier }) => [
    ...new Set([...directory.keys, ...Object.keys(earlier ?? {})]),
  ],
  getOwnPropertyDescriptor(binding, key) {
    if (key === BINDING || key in {}) return undefined;
    const value: unknown = TRAPS.get?.(binding, key, undefined);
    return value === undefined ? undefined : { value, enumerable: true, configurable: true };
  },
  getPrototypeOf: () => Object.prototype,
  set: () => false,
};

export function bind(binding: Binding): Helpers {
  return new Proxy(binding, TRAPS) as unknown as Helpers;
}

export function bindToOrigin(directory: Directory, origin: Origin | undefined): Helpers {
  return bind({
    directory,
    origin,
    prefix: '',
    nestedAt: '',
    subdomainOffset: 2,
    params: undefined,
    earlier: undefined,
    [inspect.custom]: () => directory.keys,
  });
}

export function bindingOf(helpers: unknown): Binding | undefined {
  return (helpers as { [BINDING]?: Binding } | undefined)?.[BINDING];
}
