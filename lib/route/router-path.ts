import type { Context } from 'koa';

/**
 * Runs `work` with another `ctx.routerPath`. Orion puts the matched pattern there, but `koa-router`
 * and `@koa/router` up to 12.0.0 would route by it instead of by the request's path.
 */
export async function withRouterPath(
  ctx: Context,
  routerPath: unknown,
  work: () => unknown,
): Promise<unknown> {
  const pattern: unknown = ctx.routerPath;
  ctx.routerPath = routerPath;
  try {
    return await work();
  } finally {
    // If another router has matched, loggers should see its pattern.
    if (ctx.routerPath === routerPath) ctx.routerPath = pattern;
  }
}
