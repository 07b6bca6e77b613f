import type { Step } from '../../route/middleware.js';
import type { AddedState, InOrder, WithState } from '../../route/state.js';
import type { RouteOptions } from '../options.js';
import type { Ctx, Joined, Stack } from './stack.js';
import type { TargetOf } from './targets.js';

/**
 * `verb(path, ...middleware, target, options?)`, where the target sees the state that the middleware
 * declares. With up to three middleware, each also sees the state of those before it.
 */
// The longer forms come first, because a shorter form would mistake an inline handler for options.
// Each form has a doc comment: in a call, editors show it in place of the comment on `app.get`.
export interface WithMiddleware<State, Context, Params, Self, Extra, Kind> {
  /**
   * Declares a route for a path. The handler is a function, an `endpoint()` or
   * `'controller#action'`, and its return value becomes the response body. Middleware goes before
   * the handler, and options go after it. For `ws`, the handler is a `channel()` or a function of
   * `(socket, ctx)`.
   *
   * @example
   * app.get('posts/:id', (ctx) => findPost(ctx.params.id));
   * app.post('posts', signedIn, 'posts#create', { helper: 'posts' });
   * app.ws('echo', (socket) => socket.on('message', (data) => socket.send(data)));
   */
  <Path extends string>(
    path: Path,
    target: TargetOf<Kind, Ctx<State, Context, Params, Path, never>>,
  ): Self;
  /**
   * Declares a route with three middleware. Each sees the state that earlier middleware adds.
   *
   * @example
   * app.put('posts/:id', signedIn, withPost, isAuthor, 'posts#update');
   */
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
  /**
   * Declares a route with two middleware. Each sees the state that earlier middleware adds.
   *
   * @example
   * app.get('posts/:id', signedIn, withPost, (ctx) => ctx.state.post);
   */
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
  /**
   * Declares a route with middleware, such as a guard, that runs before the handler.
   *
   * @example
   * app.get('me', signedIn, (ctx) => ctx.state.user);
   */
  <Path extends string, Names extends string = never, A = unknown>(
    path: Path,
    first: Step<Joined<Params, Path, NoInfer<Names>>, State, Context, A>,
    target: TargetOf<
      Kind,
      Ctx<WithState<State, NoInfer<A>>, Context, Params, Path, NoInfer<Names>>
    >,
    options?: RouteOptions<never, Names, 'member'> & Extra,
  ): Self;
  /**
   * Declares a route with a handler and options.
   *
   * @example
   * app.get('login', 'sessions#new', { helper: 'login' });
   */
  <Path extends string, Names extends string = never>(
    path: Path,
    target: TargetOf<Kind, Ctx<State, Context, Params, Path, NoInfer<Names>>>,
    options?: RouteOptions<never, Names, 'member'> & Extra,
  ): Self;
  /** Declares a route: the path, the middleware in order, and then the handler. */
  <Path extends string, const List extends Stack<Ctx<State, Context, Params, Path, never>>>(
    path: Path,
    ...stack: [...List, TargetOf<Kind, After<State, List, Context, Params, Path, never>>]
  ): Self;
  /** Declares a route: the path, the middleware in order, and then the handler. */
  <Path extends string, const List extends Stack<Ctx<never, Context, Params, Path, never>>>(
    this: InOrder<State, List>,
    path: Path,
    ...stack: [...List, TargetOf<Kind, After<State, List, Context, Params, Path, never>>]
  ): Self;
  /** Declares a route: the path, the middleware in order, the handler, and then the options. */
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
  /** Declares a route: the path, the middleware in order, the handler, and then the options. */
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
  // If `State` is a type parameter, the compiler cannot add to it. These two forms leave it
  // unchanged.
  /** Declares a route: the path, the middleware in order, and then the handler. */
  <Path extends string>(
    path: Path,
    ...stack: Plain<Kind, Ctx<State, Context, Params, Path, never>>
  ): Self;
  /** Declares a route: the path, the middleware in order, the handler, and then the options. */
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
