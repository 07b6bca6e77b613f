import type { Router } from '@koa/router';
import type { Context } from 'koa';
import { memoize } from '../base/memoize.js';
import { CHOSEN_TYPE } from '../handlers/response/respond.js';
import { headerFor } from '../http/media-type.js';
import { collapseLeadingSlashes } from '../http/path-encoding.js';
import type { FormatChoice } from '../matching/format-choice.js';
import type { Match } from '../matching/match-route.js';
import { fillPath } from '../route/fill.js';

const contentTypeFor = memoize((type) => ({ header: headerFor(type) }));

/** Puts a match on the context, with the fields that `@koa/router` sets and tracing tools read. */
export function applyMatch(ctx: Context, router: Router, match: Match): void {
  const { compiled, params, captured, choice } = match;
  const { path, helper, basePath } = compiled;
  (ctx.request as { params?: object }).params = params;
  ctx.params = params;
  ctx.basePath =
    typeof basePath === 'string' ? basePath : collapseLeadingSlashes(fillPath(basePath, captured));
  ctx.routeMeta = compiled.meta;
  ctx.router = router;
  ctx.routerPath = path;
  ctx._matchedRoute = path;
  // Most routes have no name, and a context with fewer properties is faster.
  if (helper !== undefined || ctx.routerName !== undefined) {
    ctx.routerName = helper;
    ctx._matchedRouteName = helper;
  }
  if (choice !== undefined) applyChoice(ctx, choice);
}

function applyChoice(ctx: Context, { format, type, byExtension }: FormatChoice): void {
  ctx.format = format;
  ctx[CHOSEN_TYPE] = type && contentTypeFor(type).header;
  if (byExtension && type) ctx.req.headers.accept ??= type;
}

export function varyByAccept({ res, response }: Context): void {
  if (res.headersSent || res.hasHeader('vary')) response.vary('Accept');
  else res.setHeader('Vary', 'Accept');
}

/** Runs a later router, and then restores the earlier router's match for its middleware. */
export async function preservingMatch(ctx: Context, work: () => Promise<unknown>): Promise<void> {
  const { routes, params, basePath, format, routeMeta } = ctx as Record<string, unknown>;
  try {
    await work();
  } finally {
    Object.assign(ctx, { routes, params, basePath, format, routeMeta });
    Object.assign(ctx.request, { params });
  }
}
