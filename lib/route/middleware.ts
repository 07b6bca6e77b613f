import type { Next } from 'koa';
import type { Known, RouteContext } from './context.js';

/** An object that can be used as middleware or as a handler. */
export interface Callable<Ctx> {
  /** Handles the request, as a Koa middleware function does. */
  call: (ctx: Ctx, next: Next) => unknown;
  // Every function has `call` too, and without this member it would match whatever its params.
  /** @internal */
  apply?: undefined;
}

export type Middleware<Ctx> =
  ((ctx: Ctx, next: Next) => unknown) | Callable<Ctx> | (new () => Callable<Ctx>);

/**
 * Middleware that can run when `ctx.state` has `Earlier`. Orion never passes a third argument. A
 * guard's type declares it only to tell the compiler which state the guard needs.
 */
export type MiddlewareAfter<Ctx, Earlier> =
  | ((ctx: Ctx, next: Next, earlier?: Known<Earlier>) => unknown)
  | Callable<Ctx>
  | (new () => Callable<Ctx>);

/** A single middleware. The compiler infers `Added` from its type. */
export type Step<Params, State, Context, Added> = MiddlewareAfter<
  RouteContext<Params, State & Added, Context>,
  State
>;

export type StateOf<Ctx> = Ctx extends { state: infer State } ? State : never;
