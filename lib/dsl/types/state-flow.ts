import type { Step } from '../../route/middleware.js';
import type { AddedState, InOrder, WithState } from '../../route/state.js';
import type { RouteOptions } from '../options.js';
import type { Ctx, Joined, Stack } from './stack.js';
import type { TargetOf } from './targets.js';

/**
 * `verb(path, ...middleware, target, options?)`, where the target sees the state that the middleware
 * declares. With up to three middleware, each also sees the state of those before it.
 */
// Longer forms come first. A shorter form would take an inline handler for its options.
export interface WithMiddleware<State, Context, Params, Self, Extra, Kind> {
  <Path extends string>(
    path: Path,
    target: TargetOf<Kind, Ctx<State, Context, Params, Path, never>>,
  ): Self;
  <Path extends string, A = unknown, B = unknown, C = unknown>(
    path: Path,
    first: Step<Joined<Params, Path, never>, State, Context, A>,
    second: Step<Joined<Params, Path, never>, WithState<State, NoInfer<A>>, Context, B>,
    third: Step<
      Joined<Params, Path, never>,
      WithState<WithState<State, NoInfer<A>>, NoInfer<B>>,
      Context,
      C
    >,
    target: TargetOf<
      Kind,
      Ctx<
        WithState<WithState<WithState<State, NoInfer<A>>, NoInfer<B>>, NoInfer<C>>,
        Context,
        Params,
        Path,
        never
      >
    >,
  ): Self;
  <Path extends string, Names extends string = never, A = unknown, B = unknown>(
    path: Path,
    first: Step<Joined<Params, Path, NoInfer<Names>>, State, Context, A>,
    second: Step<Joined<Params, Path, NoInfer<Names>>, WithState<State, NoInfer<A>>, Context, B>,
    target: TargetOf<
      Kind,
      Ctx<
        WithState<WithState<State, NoInfer<A>>, NoInfer<B>>,
        Context,
        Params,
        Path,
        NoInfer<Names>
      >
    >,
    options?: RouteOptions<never, Names, 'member'> & Extra,
  ): Self;
  <Path extends string, Names extends string = never, A = unknown>(
    path: Path,
    first: Step<Joined<Params, Path, NoInfer<Names>>, State, Context, A>,
    target: TargetOf<
      Kind,
      Ctx<WithState<State, NoInfer<A>>, Context, Params, Path, NoInfer<Names>>
    >,
    options?: RouteOptions<never, Names, 'member'> & Extra,
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    target: TargetOf<Kind, Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names, 'member'> & Extra,
  ): Self;
  <Path extends string, const List extends Stack<Ctx<State, Context, Params, Path, never>>>(
    path: Path,
    ...stack: [...List, TargetOf<Kind, After<State, List, Context, Params, Path, never>>]
  ): Self;
  <Path extends string, const List extends Stack<Ctx<never, Context, Params, Path, never>>>(
    this: InOrder<State, List>,
    path: Path,
    ...stack: [...List, TargetOf<Kind, After<State, List, Context, Params, Path, never>>]
  ): Self;
  <
    Path extends string,
    const List extends Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    Names extends string = never,
  >(
    path: Path,
    ...stack: [
      ...List,
      TargetOf<Kind, After<State, List, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions<never, Names, 'member'> & Extra,
    ]
  ): Self;
  <
    Path extends string,
    const List extends Stack<Ctx<never, Context, Params, Path, NoInfer<Names>>>,
    Names extends string = never,
  >(
    this: InOrder<State, List>,
    path: Path,
    ...stack: [
      ...List,
      TargetOf<Kind, After<State, List, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions<never, Names, 'member'> & Extra,
    ]
  ): Self;
  // Where `State` is a type parameter, the compiler cannot add to it. These forms leave it as it is.
  <Path extends string>(
    path: Path,
    ...stack: Plain<Kind, Ctx<State, Context, Params, Path, never>>
  ): Self;
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Plain<Kind, Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions<never, Names, 'member'> & Extra,
    ]
  ): Self;
}

type Plain<Kind, C> = [...Stack<C>, TargetOf<Kind, C>];

type After<State, List, Context, Params, Path extends string, Names extends string> = Ctx<
  WithState<State, AddedState<NoInfer<List>>>,
  Context,
  Params,
  Path,
  Names
>;
