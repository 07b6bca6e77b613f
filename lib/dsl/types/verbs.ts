import type { OneOrMany } from '../../base/objects.js';
import type { RouteContext } from '../../route/context.js';
import type { Flat, PathParams } from '../../route/params.js';
import type { RouteOptions, Side } from '../options.js';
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
export interface Verb<State, Context, Params, Collection, Self, Extra = unknown> {
  <Path extends string, Names extends string = never>(
    path: Path,
    target: Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names, 'member'> & Extra,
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
      RouteOptions<Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names, 'member'> &
        Extra,
    ]
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      string | RouteOptions<never, never>,
      RouteOptions<never, Names, 'member'> & Extra,
    ]
  ): Self;
  /** With `on: 'collection'`, there is no member's id among the params. */
  <Path extends string, Names extends string = never>(
    path: Path,
    target: Target<Ctx<State, Context, Collection, Path, NoInfer<Names>>>,
    options: RouteOptions<never, Names> & OnCollection & Extra,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...(Stack<Ctx<State, Context, Collection, Path, NoInfer<Names>>>[number] | string)[],
      RouteOptions<Target<Ctx<State, Context, Collection, Path, NoInfer<Names>>>, Names> &
        OnCollection &
        Extra,
    ]
  ): Self;
  /** The path names the action, in a resource or a scope with a controller. */
  (path: string): Self;
}

interface OnCollection {
  on: Side;
}

export interface Root<C, Self> {
  (target: Target<C>, options?: RouteOptions): Self;
  (...stack: [...Stack<C>, Target<C>]): Self;
  (...stack: [...Stack<C>, RouteOptions<Target<C>>]): Self;
  (...stack: [...Stack<C>, string, RouteOptions]): Self;
}

export interface SocketVerb<State, Context, Params, Collection, Self> {
  <Path extends string, Names extends string = never>(
    path: Path,
    target: SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names, 'member'>,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    target: SocketTarget<Ctx<State, Context, Collection, Path, NoInfer<Names>>>,
    options: RouteOptions<never, Names> & OnCollection,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    options?: RouteOptions<SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names>,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    ]
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions,
    ]
  ): Self;
  (path: string, target: RouteOptions, options: RouteOptions): Self;
}
