import type { OneOrMany } from '../../base/objects.js';
import type { RouteContext } from '../../route/context.js';
import type { Flat, PathParams } from '../../route/params.js';
import type { RouteOptions } from '../options.js';
import type { Middleware, SocketTarget, Target } from './targets.js';

export type Joined<Params, Path extends string, DefaultNames extends string> = Flat<
  Params & PathParams<Path> & Record<DefaultNames, string>
>;

export type Ctx<State, Context, Params, Path extends string, Names extends string> = RouteContext<
  Joined<Params, Path, Names>,
  State,
  Context
>;

export type Stack<C> = OneOrMany<Middleware<C>>[];

/** `verb(path, ...middleware, target, options?)` and `verb(path, options)`. */
export interface Verb<State, Context, Params, Self, Extra = unknown> {
  <Path extends string, Names extends string = never>(
    path: Path,
    target: Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names> & Extra,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    ]
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions<Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names> & Extra,
    ]
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      string | RouteOptions<never, never>,
      RouteOptions<never, Names> & Extra,
    ]
  ): Self;
  /** The path names the action, in a resource or a scope with a controller. */
  (path: string): Self;
}

export interface Root<C, Self> {
  (target: Target<C>, options?: RouteOptions): Self;
  (...stack: [...Stack<C>, Target<C>]): Self;
  (...stack: [...Stack<C>, RouteOptions<Target<C>>]): Self;
  (...stack: [...Stack<C>, string, RouteOptions]): Self;
}

export interface SocketVerb<State, Context, Params, Self> {
  <Path extends string, Names extends string = never>(
    path: Path,
    target: SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names>,
  ): Self;
  <Path extends string>(
    path: Path,
    options?: RouteOptions<SocketTarget<Ctx<State, Context, Params, Path, never>>>,
  ): Self;
  <Path extends string>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, never>>,
      SocketTarget<Ctx<State, Context, Params, Path, never>>,
    ]
  ): Self;
  <Path extends string>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, never>>,
      SocketTarget<Ctx<State, Context, Params, Path, never>>,
      RouteOptions,
    ]
  ): Self;
  (path: string, target: RouteOptions, options: RouteOptions): Self;
}
