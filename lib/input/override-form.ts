import type { Context } from 'koa';
import type bodyParser from 'koa-bodyparser';
import { BadRequest, UnsupportedType } from '../errors/http-error.js';
import { lazy } from '../values/memo.js';
import { isParsed, parsedForOverride, type ParsedRequest } from './body.js';
import { tooLarge } from './bytes.js';
import { BODY_BYTES } from './limits.js';

const parser = lazy(() =>
  (require('koa-bodyparser') as typeof bodyParser)({
    enableTypes: ['form'],
    formLimit: String(BODY_BYTES),
  }),
);

/** Parses a form the way the app's own `koa-bodyparser` would have, further down. */
export async function readOverrideForm(ctx: Context): Promise<void> {
  if (isParsed(ctx)) return;
  (ctx.request as ParsedRequest).body = undefined;
  try {
    await parser()(ctx, () => Promise.resolve());
  } catch (error) {
    ctx.req.unpipe().resume();
    const { status, message } = error as Error & { status?: number };
    if (status === 413) throw tooLarge(BODY_BYTES);
    throw new (status === 415 ? UnsupportedType : BadRequest)(
      `The form cannot be read: ${message}`,
    );
  }
  parsedForOverride.add(ctx.request);
}
