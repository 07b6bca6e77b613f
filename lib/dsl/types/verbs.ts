import type { RouteContext } from '../../route/context.js';
import type { Step } from '../../route/middleware.js';
import type { AddedState, InOrder, WithState } from '../../route/state.js';
import type { RouteOptions, Side } from '../options.js';
import type { WithMistakes } from './mistakes.js';
import type { Ctx, Stack } from './stack.js';
import type { WithMiddleware } from './state-flow.js';
import type { SocketTarget, Target } from './targets.js';

/** `verb(path, ...middleware, target, options?)` and `verb(path, options)`. */
export interface Verb<State, Context, Params, Collection, Self, Extra = unknown>
  extends
    WithMiddleware<State, Context, Params, Self, Extra, 'http'>,
    OtherForms<State, Context, Params, Collection, Self, Extra>,
    WithMistakes<State, Context, Params, Self, Extra, 'http'> {}

interface OtherForms<State, Context, Params, Collection, Self, Extra> {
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
  <Path extends string, const List extends Stack<Ctx<never, Context, Collection, Path, never>>>(
    this: InOrder<State, List>,
    path: Path,
    ...stack: [
      ...List,
      Target<Ctx<WithState<State, AddedState<NoInfer<List>>>, Context, Collection, Path, never>>,
      RouteOptions & OnCollection & Extra,
    ]
  ): Self;
  /** The path names the action, in a resource or a scope with a controller. */
  (path: string): Self;
}

interface OnCollection {
  on: Side;
}

export interface Root<State, Context, Params, Self, C = RouteContext<Params, State, Context>> {
  (target: Target<C>, options?: RouteOptions): Self;
  <Added = unknown>(
    middleware: Step<Params, State, Context, Added>,
    target: Target<RouteContext<Params, WithState<State, NoInfer<Added>>, Context>>,
    options?: RouteOptions,
  ): Self;
  (...stack: [...Stack<C>, Target<C>]): Self;
  (...stack: [...Stack<C>, RouteOptions<Target<C>>]): Self;
  (...stack: [...Stack<C>, string, RouteOptions]): Self;
  <const List extends Stack<RouteContext<Params, never, Context>>>(
    this: InOrder<State, List>,
    ...stack: [
      ...List,
      Target<RouteContext<Params, WithState<State, AddedState<NoInfer<List>>>, Context>>,
    ]
  ): Self;
}

export interface SocketVerb<State, Context, Params, Collection, Self>
  extends
    WithMiddleware<State, Context, Params, Self, unknown, 'ws'>,
    OtherSocketForms<State, Context, Params, Collection, Self>,
    WithMistakes<State, Context, Params, Self, unknown, 'ws'> {}

interface OtherSocketForms<State, Context, Params, Collection, Self> {
  <Path extends string, Names extends string = never>(
    path: Path,
    target: SocketTarget<Ctx<State, Context, Collection, Path, NoInfer<Names>>>,
    options: RouteOptions<never, Names> & OnCollection,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    options?: RouteOptions<SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names>,
  ): Self;
  (path: string, target: RouteOptions, options: RouteOptions): Self;
}
