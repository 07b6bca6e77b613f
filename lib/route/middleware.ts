import type { Next } from 'koa';
import type { Known, RouteContext } from './context.js';

/** An object that stands in for a function. */
export interface Callable<Ctx> {
  call: (ctx: Ctx, next: Next) => unknown;
  // Every function has `call` too, and would pass for this whatever its params.
  apply?: undefined;
}

export type Middleware<Ctx> =
  ((ctx: Ctx, next: Next) => unknown) | Callable<Ctx> | (new () => Callable<Ctx>);

/**
 * Middleware that may follow the state `Earlier`. No third argument is ever passed: a guard's type
 * has one only to tell the compiler which state it needs.
 */
export type MiddlewareAfter<Ctx, Earlier> =
  | ((ctx: Ctx, next: Next, earlier?: Known<Earlier>) => unknown)
  | Callable<Ctx>
  | (new () => Callable<Ctx>);

/** One middleware, from whose type the compiler infers the state that it adds. */
export type Step<Params, State, Context, Added> = MiddlewareAfter<
  RouteContext<Params, State & Added, Context>,
  State
>;

export type StateOf<Ctx> = Ctx extends { state: infer State } ? State : never;
