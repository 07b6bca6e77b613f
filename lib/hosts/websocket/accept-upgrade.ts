import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { type Open, upgradeOf } from '../../dispatch/upgrade.js';
import { Forbidden } from '../../http/http-error.js';
import type { KoaMiddleware } from '../../route/route.js';

export type SocketHandler = (socket: WebSocket, ctx: Context) => unknown;

/**
 * A channel's work before the handshake. Resolves to `undefined` if the channel has refused the
 * request.
 */
export type Prepare = (ctx: Context) => Promise<Open | undefined>;

export const PREPARE = Symbol.for('koa-orion.channel');

/**
 * The last step of a `ws` route. It accepts the upgrade and registers the handler for the socket.
 */
export function acceptUpgrade(target: unknown, handler: SocketHandler): KoaMiddleware {
  const prepare = (target as { [PREPARE]?: Prepare } | undefined)?.[PREPARE];
  return async (ctx) => {
    const upgrade = upgradeOf(ctx.req);
    if (upgrade === undefined) return ctx.throw(426);
    const checkOrigin = upgrade.checkOrigin(ctx);
    if (checkOrigin !== undefined) return forbid(ctx, checkOrigin);
    const open = prepare
      ? await prepare(ctx)
      : (socket: WebSocket): unknown => handler(socket, ctx);
    if (open === undefined) return;
    // When the socket opens, a mounted router has already restored the outer router's values, so
    // save them now.
    const { params, routes, basePath, routeMeta } = ctx as Record<string, unknown>;
    ctx.status = 101;
    upgrade.accept(ctx, (socket) => {
      Object.assign(ctx, { params, routes, basePath, routeMeta, websocket: socket });
      return open(socket);
    });
  };
}

/** In production, Express's own error handler would put "Forbidden" in place of the reason. */
function forbid(ctx: Context, reason: string): void {
  const isUnderExpress = 'locals' in ctx.res && ctx.res.locals === ctx.state && 'app' in ctx.req;
  if (!isUnderExpress) throw new Forbidden(reason);
  ctx.status = 403;
  ctx.type = 'text';
  ctx.body = reason;
}
