import type { WebSocket } from 'ws';
import type { Channel } from '../../hosts/websocket/channel.js';
import type { Middleware } from '../../route/middleware.js';

/**
 * A route's handler: a function, an object or class with a `call` method, or `'controller#action'`.
 */
export type Target<Ctx> = Middleware<Ctx> | string;

export type SocketTarget<Ctx> =
  | ((socket: WebSocket, ctx: Ctx) => unknown)
  | (new () => {
      /** Handles the socket after it has opened. */
      call(socket: WebSocket, ctx: Ctx): unknown;
    })
  | Channel
  | string;

export type TargetOf<Kind, Ctx> = Kind extends 'ws' ? SocketTarget<Ctx> : Target<Ctx>;

interface Matches<Ctx> {
  /** Returns whether the request may use the routes in the block. It cannot be async. */
  matches(ctx: Ctx): boolean;
}

/** A synchronous test of a request: a function, or an object or class with a `matches` method. */
export type Constraint<Ctx> = ((ctx: Ctx) => boolean) | Matches<Ctx> | (new () => Matches<Ctx>);
