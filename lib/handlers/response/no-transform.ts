import type { Context } from 'koa';

/** Keeps proxies, `koa-compress` and Express's `compression` from compressing the response. */
export function forbidTransform(ctx: Context): void {
  const caching = String(ctx.res.getHeader('cache-control') ?? 'no-cache');
  ctx.set('Cache-Control', /\bno-transform\b/.test(caching) ? caching : `${caching}, no-transform`);
  ctx.compress = false;
}
