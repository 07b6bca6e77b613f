import type { Context } from 'koa';
import { lazy } from '../../base/memoize.js';
import { BadRequest } from '../http-error.js';
import { readBytes } from './bytes.js';
import { BODY_BYTES } from './limits.js';
import { isParsed, readForOverride } from './read.js';

const qs = lazy(() => require('qs') as typeof import('qs'));

/** Parses a form for method override, with the result that a later `koa-bodyparser` would give. */
export async function readOverrideForm(ctx: Context): Promise<void> {
  if (isParsed(ctx) || ctx.disableBodyParser) return;
  const bytes = await readBytes(ctx.req, BODY_BYTES, (all) => all).catch((error: Error) => {
    throw error instanceof BadRequest
      ? new BadRequest(`The form cannot be read. ${error.message}`)
      : error;
  });
  const rawBody = bytes.toString().replace(/^\ufeff/, '');
  Object.assign(ctx.request, { body: qs().parse(rawBody, { allowDots: true }), rawBody });
  readForOverride.set(ctx.request, bytes);
}
