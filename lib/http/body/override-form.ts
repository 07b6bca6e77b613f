import type { Context } from 'koa';
import { parse } from 'qs';
import { BadRequest } from '../http-error.js';
import { readBytes } from './bytes.js';
import { BODY_BYTES } from './limits.js';
import { isParsed, parsedForOverride } from './read.js';

/** Parses a form to what the app's own `koa-bodyparser` would have made of it, further down. */
export async function readOverrideForm(ctx: Context): Promise<void> {
  if (isParsed(ctx) || ctx.disableBodyParser) return;
  const bytes = await readBytes(ctx.req, BODY_BYTES).catch((error: Error) => {
    throw error instanceof BadRequest
      ? new BadRequest(`The form cannot be read. ${error.message}`)
      : error;
  });
  const rawBody = new TextDecoder().decode(bytes);
  Object.assign(ctx.request, { body: parse(rawBody, { allowDots: true }), rawBody });
  parsedForOverride.add(ctx.request);
}
