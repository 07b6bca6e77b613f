import type { Next } from 'koa';
import type { WebSocket } from 'ws';
import type { Channel } from '../../hosts/websocket/channel.js';

/** An object that stands in for a function. */
export interface Callable<Ctx> {
  call: (ctx: Ctx, next: Next) => unknown;
  // Every function has `call` too, and would pass for this whatever its params.
  apply?: undefined;
}

export type Middleware<Ctx> =
  ((ctx: Ctx, next: Next) => unknown) | Callable<Ctx> | (new () => Callable<Ctx>);

/** A function, an object or class with `call`, or `'controller#action'`. */
export type Target<Ctx> = Middleware<Ctx> | string;

export type SocketTarget<Ctx> =
  | ((socket: WebSocket, ctx: Ctx) => unknown)
  | (new () => { call(socket: WebSocket, ctx: Ctx): unknown })
  | Channel
  | string;

interface Matches<Ctx> {
  matches(ctx: Ctx): boolean;
}

/** A test of a request, which must answer at once. */
export type Constraint<Ctx> = ((ctx: Ctx) => boolean) | Matches<Ctx> | (new () => Matches<Ctx>);
