import type { Context } from 'koa';
import { isTakenOver } from '../handlers/body.js';

/** Runs a `before` hook. It stops the request by throwing, or by answering it. */
export async function passes(ctx: Context, hook: () => unknown): Promise<boolean> {
  const { body, status } = ctx.response;
  const wasExplicit = '_explicitStatus' in ctx.response;
  await hook();
  const statusSet = ctx.status !== status || '_explicitStatus' in ctx.response !== wasExplicit;
  return !(isTakenOver(ctx) || ctx.body !== body || (statusSet && ctx.status >= 300));
}
