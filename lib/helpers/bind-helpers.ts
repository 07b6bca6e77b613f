import { inspect } from 'node:util';
import type { Helpers } from '../../typings/koa.cjs';
import { HELPER_CONTEXT, type Mounting } from '../route/mount-prefix.js';
import type { Origin, UrlOptions } from './core/origin.js';
import type { NamedRoutes } from './named-routes.js';

/** A router's helpers, with the request or origin that they build links for. */
export interface HelperContext extends UrlOptions, Mounting {
  readonly namedRoutes: NamedRoutes;
  /** The previous value of `ctx.routes`, so that an earlier router's helpers stay available. */
  readonly earlier: object | undefined;
  /** Node calls this on the proxy, so that the helpers print as their names. */
  [inspect.custom](): string[];
}

// With a proxy, a request binds only the helpers that it uses. Destructuring and spreading still
// work.
const TRAPS: ProxyHandler<HelperContext> = {
  get(context, key): unknown {
    if (key === HELPER_CONTEXT) return context;
    const helper = typeof key === 'string' ? context.namedRoutes.find(key) : undefined;
    if (helper) return (...args: unknown[]): string => helper(context, args);
    return Reflect.get(context.earlier ?? {}, key);
  },
  has: (context, key) =>
    key !== HELPER_CONTEXT && TRAPS.get?.(context, key, undefined) !== undefined,
  ownKeys: ({ namedRoutes, earlier }) => [
    ...new Set([...namedRoutes.keys, ...Object.keys(earlier ?? {})]),
  ],
  getOwnPropertyDescriptor(context, key) {
    if (key === HELPER_CONTEXT || key in {}) return undefined;
    const value: unknown = TRAPS.get?.(context, key, undefined);
    return value === undefined ? undefined : { value, enumerable: true, configurable: true };
  },
  getPrototypeOf: () => Object.prototype,
  set: () => false,
};

export function bindHelpers(context: HelperContext): Helpers {
  context.namedRoutes.warnings.checkApp(context);
  return new Proxy(context, TRAPS) as unknown as Helpers;
}

export function bindToOrigin(namedRoutes: NamedRoutes, origin: Origin | undefined): Helpers {
  return bindHelpers({
    namedRoutes,
    origin,
    prefix: '',
    nestedAt: '',
    subdomainOffset: namedRoutes.subdomainOffset,
    params: undefined,
    captured: undefined,
    earlier: undefined,
    [inspect.custom]: () => namedRoutes.keys,
  });
}

export function helperContextOf(helpers: unknown): HelperContext | undefined {
  return (helpers as { [HELPER_CONTEXT]?: HelperContext } | undefined)?.[HELPER_CONTEXT];
}
