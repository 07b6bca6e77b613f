import type { Context } from 'koa';
import { hasResponseBody, hasStatus, isTakenOver } from '../handlers/response/response-state.js';
import type { Refusal } from '../matching/matcher.js';

// The refusal that another router has set, so that routers with the same path merge their
// responses.
const refusals = new WeakMap<Context, Refusal>();
// Later statuses win. For a GET on a websocket's path, 426 wins over 405, because the request only
// lacks the upgrade.
const PRECEDENCE = [426, 405, 204, 415, 406];
const PRECEDENCE_FOR_GET = [405, 426, 415, 406];

/** Whether the rest of the app has set no response. Another router's refusal does not count. */
export function hasNoResponse(ctx: Context): boolean {
  if (isTakenOver(ctx) || hasResponseBody(ctx)) return false;
  return !hasStatus(ctx) || refusals.get(ctx)?.status === ctx.status;
}

export function sendRefusal(ctx: Context, own: Refusal): void {
  const other = refusals.get(ctx) ?? own;
  const order = ctx.method === 'GET' || ctx.method === 'HEAD' ? PRECEDENCE_FOR_GET : PRECEDENCE;
  const status =
    order.indexOf(other.status) > order.indexOf(own.status) ? other.status : own.status;
  const allow = [...new Set([...own.allow, ...other.allow])];
  refusals.set(ctx, { status, allow });

  ctx.status = status;
  if (status === 405 || status === 204) ctx.set('Allow', allow.join(', '));
  else if (other.status === 405) ctx.remove('Allow');
  if (status === 406) ctx.vary('Accept');
  if (status === 426 && ctx.req.httpVersionMajor < 2) {
    ctx.set({
      Upgrade: 'websocket',
      Connection: ctx.res.shouldKeepAlive ? 'Upgrade' : 'Upgrade, close',
    });
  }
}

/** Whether the rest of the app has listed its own methods for the path, as `allowedMethods()` does. */
export function hasAllow({ req, res }: Context): boolean {
  return (
    (res.statusCode === 405 || req.method === 'OPTIONS') &&
    !res.headersSent &&
    res.hasHeader('allow')
  );
}

export function addToAllow(ctx: Context, { allow }: Refusal): void {
  const theirs = String(ctx.response.get('Allow'))
    .split(/\s*,\s*/)
    .filter(Boolean);
  ctx.set('Allow', [...new Set([...allow, ...theirs])].join(', '));
}
