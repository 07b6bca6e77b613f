import type { Context } from 'koa';
import { collapseLeadingSlashes, pathOf } from '../http/path-encoding.js';
import { withoutTrailingSlash } from './pattern.js';

/**
 * The prefix that was removed from the path before the router got `url`. `ctx.mountPath` is not
 * enough: `koa-mount` sets it to the innermost prefix only, and does not reset it afterwards.
 */
export function mountPrefix(originalUrl: string, url: string, mountPath: unknown): string {
  if (typeof mountPath !== 'string' || url === originalUrl) return '';
  const trimmed = (it: string): string => withoutTrailingSlash(pathOf(it));
  const [innermost, original, rest] = [trimmed(mountPath), trimmed(originalUrl), trimmed(url)];
  if (original === rest) return '';
  const cut = original.endsWith(rest) ? original.slice(0, original.length - rest.length) : '';
  if (cut !== '' && cut.endsWith(innermost)) return collapseLeadingSlashes(cut);
  // The URL was rewritten as well as mounted.
  return `${original}/`.startsWith(`${innermost}/`) ? collapseLeadingSlashes(innermost) : '';
}

/** Where the router that is handling a request is mounted. */
export interface Mounting {
  /** The whole prefix in front of the router's paths. */
  readonly prefix: string;
  /** The end of `prefix` that an outer `@koa/router` has matched, and left on the URL. */
  readonly nestedAt: string;
}

/** The key under which the `ctx.routes` proxy returns its target, the router's state. */
export const HELPER_CONTEXT = Symbol('helper context');

/** For a request that has reached a router. */
export function mountingOf({ routes }: Context): Mounting {
  return (
    (routes as unknown as Record<symbol, Mounting>)[HELPER_CONTEXT] ?? { prefix: '', nestedAt: '' }
  );
}
