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
  /**
   * Declares a route whose options name the handler, with `to` or `action`.
   *
   * @example
   * app.get('login', { to: 'sessions#new', helper: 'login' });
   */
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      RouteOptions<Target<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names, 'member'> &
        Extra,
    ]
  ): Self;
  /**
   * Declares a route to a controller's action, followed by options.
   *
   * @example
   * app.get('login', { controller: 'sessions', action: 'new' }, { helper: 'login' });
   */
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...Stack<Ctx<State, Context, Params, Path, NoInfer<Names>>>,
      string | RouteOptions<never, never>,
      RouteOptions<never, Names, 'member'> & Extra,
    ]
  ): Self;
  /**
   * Declares a route inside a resource. With `on: 'collection'`, the params have no member id.
   *
   * @example
   * posts.get('search', (ctx) => search(ctx.query), { on: 'collection' });
   */
  <Path extends string, Names extends string = never>(
    path: Path,
    target: Target<Ctx<State, Context, Collection, Path, NoInfer<Names>>>,
    options: RouteOptions<never, Names> & OnCollection & Extra,
  ): Self;
  /**
   * Declares a route on a resource's collection or member, as `on` says.
   *
   * @example
   * posts.get('search', { on: 'collection' });
   */
  <Path extends string, Names extends string = never>(
    path: Path,
    ...stack: [
      ...(Stack<Ctx<State, Context, Collection, Path, NoInfer<Names>>>[number] | string)[],
      RouteOptions<Target<Ctx<State, Context, Collection, Path, NoInfer<Names>>>, Names> &
        OnCollection &
        Extra,
    ]
  ): Self;
  /** Declares a route with middleware on a resource's collection or member, as `on` says. */
  <Path extends string, const List extends Stack<Ctx<never, Context, Collection, Path, never>>>(
    this: InOrder<State, List>,
    path: Path,
    ...stack: [
      ...List,
      Target<Ctx<WithState<State, AddedState<NoInfer<List>>>, Context, Collection, Path, never>>,
      RouteOptions & OnCollection & Extra,
    ]
  ): Self;
  /**
   * Declares a route whose path is also the name of its action. Use it in a resource, or in a scope
   * that has a controller.
   *
   * @example
   * app.scope({ controller: 'pages' }, (pages) => pages.get('about'));
   */
  (path: string): Self;
}

interface OnCollection {
  /** @internal */
  on: Side;
}

export interface Root<State, Context, Params, Self, C = RouteContext<Params, State, Context>> {
  /**
   * Declares a GET route for `/`, or for the path of the current scope.
   *
   * @example
   * app.root('pages#home');
   */
  (target: Target<C>, options?: RouteOptions): Self;
  /**
   * Declares the root route, with middleware that runs before the handler.
   *
   * @example
   * app.root(signedIn, (ctx) => `Hello, ${ctx.state.user.name}`);
   */
  <Added = unknown>(
    middleware: Step<Params, State, Context, Added>,
    target: Target<RouteContext<Params, WithState<State, NoInfer<Added>>, Context>>,
    options?: RouteOptions,
  ): Self;
  /** Declares the root route. Middleware goes before the handler, and options go after it. */
  (...stack: [...Stack<C>, Target<C>]): Self;
  /** Declares the root route. Middleware goes before the handler, and options go after it. */
  (...stack: [...Stack<C>, RouteOptions<Target<C>>]): Self;
  /** Declares the root route. Middleware goes before the handler, and options go after it. */
  (...stack: [...Stack<C>, string, RouteOptions]): Self;
  /** Declares the root route, with middleware that adds to `ctx.state`. */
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
  /** Declares a websocket route on a resource's collection or member, as `on` says. */
  <Path extends string, Names extends string = never>(
    path: Path,
    target: SocketTarget<Ctx<State, Context, Collection, Path, NoInfer<Names>>>,
    options: RouteOptions<never, Names> & OnCollection,
  ): Self;
  /** Declares a websocket route whose options or path name the handler. */
  <Path extends string, Names extends string = never>(
    path: Path,
    options?: RouteOptions<SocketTarget<Ctx<State, Context, Params, Path, NoInfer<Names>>>, Names>,
  ): Self;
  /** Declares a websocket route to a controller's action, followed by options. */
  (path: string, target: RouteOptions, options: RouteOptions): Self;
}
