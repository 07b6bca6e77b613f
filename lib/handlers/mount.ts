import type { Middleware } from 'koa';
import compose from 'koa-compose';
import { lazy } from '../base/memoize.js';
import { withValues } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import { canonicalPath } from '../http/path-encoding.js';
import { mountingOf } from '../route/mount-prefix.js';
import { type Pattern, prefixRegExp } from '../route/pattern.js';
import type { KoaMiddleware, PathRules, Target } from '../route/route.js';
import { withRouterPath } from '../route/router-path.js';
import { withBodyHandling } from './response/respond.js';

export function mountTarget(mounted: unknown, at: Pattern, { sensitive }: PathRules): Target {
  const middleware = middlewareOf(mounted);
  const inner: KoaMiddleware = (ctx, next) =>
    withRouterPath(ctx, undefined, () => middleware(ctx, next));
  const prefixPattern = lazy(() => prefixRegExp(at, sensitive));
  return {
    label: `mount ${(typeof mounted === 'function' && mounted.name) || 'app'}`,
    subject: mounted,
    run: withBodyHandling(async (ctx, next) => {
      const path = canonicalPath(ctx.path);
      const outer = mountingOf(ctx).nestedAt;
      const prefix = outer + (prefixPattern().exec(path.slice(outer.length))?.[0] ?? '');
      if (prefix === '') return inner(ctx, next);
      const outside = { path: ctx.path, mountPath: ctx.mountPath as unknown };
      // Count segments, so that the rest of the path keeps its original encoding.
      const rest = ctx.path.split('/').slice(prefix.split('/').length).join('/');
      const inside = { path: `/${rest}`, mountPath: prefix };
      await withValues(ctx, inside, () => inner(ctx, () => withValues(ctx, outside, next)));
    }),
  };
}

function middlewareOf(mounted: unknown): KoaMiddleware {
  if (typeof mounted === 'function' && !('handle' in mounted)) return mounted as KoaMiddleware;
  const { middleware } = (mounted ?? {}) as { middleware?: unknown };
  if (Array.isArray(middleware)) return compose(middleware as Middleware[]);
  throw new OrionError(
    'mount takes a Koa app or middleware. For @koa/router pass router.routes(); ' +
      'for Express, fromExpress(router).',
  );
}
