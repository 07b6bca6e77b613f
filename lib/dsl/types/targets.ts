import type { WebSocket } from 'ws';
import type { Channel } from '../../hosts/websocket/channel.js';
import type { Middleware } from '../../route/middleware.js';

/** A function, an object or class with `call`, or `'controller#action'`. */
export type Target<Ctx> = Middleware<Ctx> | string;

export type SocketTarget<Ctx> =
  | ((socket: WebSocket, ctx: Ctx) => unknown)
  | (new () => { call(socket: WebSocket, ctx: Ctx): unknown })
  | Channel
  | string;

export type TargetOf<Kind, Ctx> = Kind extends 'ws' ? SocketTarget<Ctx> : Target<Ctx>;

interface Matches<Ctx> {
  matches(ctx: Ctx): boolean;
}

/** A test of a request, which must answer at once. */
export type Constraint<Ctx> = ((ctx: Ctx) => boolean) | Matches<Ctx> | (new () => Matches<Ctx>);
