import { ServerResponse } from 'node:http';
import type { Context, Next } from 'koa';
import type { WebSocket } from 'ws';
import { markUpgrade, type Open } from '../../dispatch/upgrade.js';
import { hasStatus } from '../../handlers/response/response-state.js';
import { statusText } from '../../http/http-error.js';
import type { Routes } from '../routes.js';
import { closeForError, closeWith } from './close.js';
import { openSocket } from './open-socket.js';

/**
 * Routes a socket that `koa-websocket` has already opened. A refusal is therefore sent as a close
 * code.
 */
export async function serveSocket(routes: Routes, ctx: Context, next: Next): Promise<void> {
  const socket = ctx.websocket as WebSocket | undefined;
  if (socket === undefined) {
    throw new TypeError('routes.ws is for koa-websocket: app.ws.use(routes.ws).');
  }
  addResponse(ctx);
  let open: Open | undefined;
  let passedOn = false;
  markUpgrade(ctx.req, {
    checkOrigin: () => undefined,
    // Later middleware in `app.ws` handles only sockets.
    isExpectedBeyond: () => true,
    accept: (_, given) => (open = given),
  });

  // The client may already be sending, and there are no listeners yet.
  socket.pause();
  try {
    await routes(ctx, () => {
      passedOn = true;
      socket.resume();
      return next();
    });
  } catch (error) {
    return closeForError(socket, ctx, error);
  }
  socket.resume();
  if (open && ctx.status === 101) {
    if (socket.readyState === socket.OPEN) openSocket(socket, ctx, open);
  } else if (
    !passedOn ||
    (ctx.status !== 101 && (hasStatus(ctx) || !mayBeTaken(routes, ctx, socket)))
  ) {
    closeWith(socket, 4000 + ctx.status, statusText(ctx.status));
  }
}

/**
 * `koa-websocket` creates a context without a response, so `ctx.set` and `ctx.status` would throw.
 */
function addResponse(ctx: Context): void {
  if ((ctx as Partial<Context>).res !== undefined) return;
  const res = new ServerResponse(ctx.req);
  res.statusCode = 404;
  ctx.res = ctx.request.res = ctx.response.res = res;
}

/** Whether later middleware may handle a socket that matched no route. */
function mayBeTaken(routes: Routes, ctx: Context, socket: WebSocket): boolean {
  const stack = (ctx.app as { ws?: { middleware?: unknown[] } }).ws?.middleware ?? [];
  const hasFollower = stack.includes(routes.ws) && stack.at(-1) !== routes.ws;
  return hasFollower || socket.listenerCount('message') > 0;
}
