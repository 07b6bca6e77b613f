import { randomUUID } from 'node:crypto';
import type { ExtendableContext, Next } from 'koa';
import { nameFunction } from '../base/objects.js';
import { checkKeys } from '../base/orion-error.js';

// An id that is safe to put in a log line or a header.
const WELL_FORMED = /^[\w.:=+/@|-]{1,200}$/;

/**
 * Middleware that sets `ctx.request.id` and the `X-Request-Id` response header to a new UUID.
 *
 * @example
 * new Koa().use(requestId()).use(routes);
 */
export function requestId(
  options: {
    /** Keeps a well-formed `X-Request-Id` from the request. The default is `false`. */
    trust?: boolean;
  } = {},
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  checkKeys(options, ['trust']);
  return nameFunction('requestId', async (ctx, next) => {
    const given = options.trust ? ctx.get('X-Request-Id') : '';
    const id = WELL_FORMED.test(given) ? given : randomUUID();
    ctx.request.id = id;
    ctx.set('X-Request-Id', id);
    await next();
  });
}
