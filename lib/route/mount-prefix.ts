import { canonicalPath, onThisSite } from '../http/path-encoding.js';
import { withoutTrailingSlash } from './pattern.js';

/**
 * What was cut from the front of the path before a router saw `url`. `ctx.mountPath` alone will
 * not do: `koa-mount` sets it to the innermost prefix only, and leaves it there afterwards.
 */
export function mountPrefix(originalUrl: string, url: string, mountPath: unknown): string {
  if (typeof mountPath !== 'string' || url === originalUrl) return '';
  const innermost = pathOf(mountPath);
  const original = pathOf(originalUrl);
  const rest = pathOf(url);
  if (original === rest) return '';
  const cut = original.endsWith(rest) ? original.slice(0, original.length - rest.length) : '';
  if (cut !== '' && cut.endsWith(innermost)) return onThisSite(cut);
  // The URL was rewritten as well as mounted.
  return `${original}/`.startsWith(`${innermost}/`) ? onThisSite(innermost) : '';
}

function pathOf(url: string): string {
  const path = url.replace(/^https?:\/\/[^/?#]*/i, '').replace(/[?#].*/s, '');
  return withoutTrailingSlash(canonicalPath(path));
}
