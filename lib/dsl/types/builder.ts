import type { DefaultContext, Next } from 'koa';
import type { ParamValue } from '../../../typings/koa.cjs';
import type { OneOrMany } from '../../base/objects.js';
import type { HostRule } from '../../route/constraints/host.js';
import type { AppState, RouteContext } from '../../route/context.js';
import type { Middleware } from '../../route/middleware.js';
import type { AnyParams, Flat, HostParams, NoParams, PathParams } from '../../route/params.js';
import type { AddedState, IfWidened, InOrder, WithState } from '../../route/state.js';
import type {
  MountOptions,
  NamespaceOptions,
  RedirectOptions,
  ResourceOptions,
  ScopeOptions,
} from '../options.js';
import type { StaticOptions } from '../static-route.js';
import type { IdOf, IdParams, IsShallow, Nesting, Unnested } from './nesting.js';
import type { Ctx, Joined, Stack } from './stack.js';
import type { Constraint } from './targets.js';
import type { Root, SocketVerb, Verb } from './verbs.js';

type Inside<
  State,
  Context,
  Params,
  Outer extends Nesting,
  Name extends string,
  Id extends string,
  Path extends string,
  Shallow extends boolean,
> = Builder<
  State,
  Context,
  Flat<
    (Shallow extends true ? Omit<Params, Outer['ids']> : Params) &
      PathParams<Path> &
      IdParams<Name, Id>
  >,
  { ids: Outer['ids'] | Id; shallow: Shallow; collection: Flat<Params & PathParams<Path>> }
>;

type Single<Params, Outer extends Nesting, Shallow> = {
  ids: Outer['ids'];
  shallow: IsShallow<Shallow, Outer>;
  collection: Params;
};

/** The context for middleware that may declare any state. */
type Declaring<Params, Context> = RouteContext<Params & AnyParams, never, Context>;

type ResourceMiddleware<Params, Context> = ResourceOptions<
  Declaring<Params, Context>
>['middleware'];

/** Middleware that is given by action adds nothing to the state of the whole block. */
type ForEveryAction<All> = All extends OneOrMany<Middleware<never>> ? All : [];

type ResourceInOrder<State, All, Members> =
  All extends OneOrMany<Middleware<never>>
    ? InOrder<State, [All, Members]>
    : InOrder<State, [Members, All[keyof All]]>;

/** A function that declares routes. It must not be async. */
type Block<B> = (builder: B) => unknown;

/**
 * What a block declares its routes with. Every method returns the builder.
 *
 * @example
 * const admin = (app: Builder) => app.resources('users'); // routes in a file of their own
 */
export interface Builder<
  State = AppState,
  Context = DefaultContext,
  Params = NoParams,
  Outer extends Nesting = Unnested,
> {
  get: Verb<State, Context, Params, Outer['collection'], this>;
  head: Verb<State, Context, Params, Outer['collection'], this>;
  post: Verb<State, Context, Params, Outer['collection'], this>;
  put: Verb<State, Context, Params, Outer['collection'], this>;
  patch: Verb<State, Context, Params, Outer['collection'], this>;
  delete: Verb<State, Context, Params, Outer['collection'], this>;
  options: Verb<State, Context, Params, Outer['collection'], this>;
  trace: Verb<State, Context, Params, Outer['collection'], this>;
  /** Needs `routes.attach(server)`, as Node keeps CONNECT from the request handler. */
  connect: Verb<State, Context, Params, Outer['collection'], this>;
  /** A route for the methods in `via`, or for all. */
  match: Verb<State, Context, Params, Outer['collection'], this, { via?: OneOrMany<string> }>;
  /** GET on the scope's own path. */
  root: Root<State, Context, Params, this>;
  /** A websocket route. Needs `routes.attach(server)`. */
  ws: SocketVerb<State, Context, Params, Outer['collection'], this>;

  /**
   * Middleware for the routes declared after it, in this block and those nested in it. The builder
   * that it returns has the state that the middleware's type declares, as with Koa's `use`.
   */
  use<List extends Stack<RouteContext<Params & AnyParams, State, Context>>>(
    ...middleware: List
  ): IfWidened<State, List, Builder<State & AddedState<List>, Context, Params, Outer>, this>;
  use<List extends Stack<RouteContext<Params & AnyParams, never, Context>>>(
    this: InOrder<State, List>,
    ...middleware: List
  ): Builder<State & AddedState<List>, Context, Params, Outer>;

  scope<Path extends string>(
    path: Path,
    block: Block<Builder<State, Context, Joined<Params, Path, never>, Outer>>,
  ): this;
  scope<Path extends string, Names extends string = never>(
    path: Path,
    options: ScopeOptions<Names>,
    block: Block<Builder<State, Context, Joined<Params, Path, Names>, Outer>>,
  ): this;
  scope<Names extends string = never>(
    options: ScopeOptions<Names>,
    block: Block<Builder<State, Context, Joined<Params, '', Names>, Outer>>,
  ): this;
  scope(block: Block<this>): this;

  /** A scope whose name is its path, its helper prefix and its controllers' folder. */
  namespace(name: string, block: Block<this>): this;
  namespace<Names extends string = never, Path extends string = ''>(
    name: string,
    options: NamespaceOptions<Names, Path>,
    block: Block<Builder<State, Context, Joined<Params, Path, Names>, Outer>>,
  ): this;

  /** Routes for some hosts only. `:name` captures a label. */
  host<const Rule extends HostRule>(
    pattern: Rule,
    block: Block<Builder<State, Context, Flat<Params & HostParams<Rule>>, Outer>>,
  ): this;
  /** Routes for some subdomains only. `:name` captures a label. */
  subdomain<const Rule extends HostRule>(
    pattern: Rule,
    block: Block<Builder<State, Context, Flat<Params & HostParams<Rule>>, Outer>>,
  ): this;
  /** Routes for the requests that pass a test, or each of a list. A test must answer at once. */
  constraint(
    test: OneOrMany<Constraint<RouteContext<Params & AnyParams, State, Context>>>,
    block: Block<this>,
  ): this;

  /** The seven routes of a collection, and whatever the block nests under a member. */
  resources<Name extends string>(
    name: Name,
    block?: Block<
      Inside<State, Context, Params, Outer, Name, IdOf<Name, never, never>, '', Outer['shallow']>
    >,
  ): this;
  resources<
    Name extends string,
    Id extends string = never,
    One extends string = never,
    Path extends string = '',
    Shallow extends boolean = never,
    Names extends string = never,
  >(
    name: Name,
    options: ResourceOptions<RouteContext<Params & AnyParams, State, Context>, Names> & {
      idParam?: Id;
      singular?: One;
      path?: Path;
      shallow?: Shallow;
    },
    block?: Block<
      Inside<
        State,
        Context,
        Params & Record<Names, string>,
        Outer,
        Name,
        IdOf<Name, Id, One>,
        Path,
        IsShallow<Shallow, Outer>
      >
    >,
  ): this;
  resources<
    Name extends string,
    Id extends string = never,
    One extends string = never,
    Path extends string = '',
    Shallow extends boolean = never,
    Names extends string = never,
    const All extends ResourceMiddleware<Params, Context> = [],
    const Members extends OneOrMany<Middleware<Declaring<Params, Context>>> = [],
  >(
    this: ResourceInOrder<State, All, Members>,
    name: Name,
    options: Omit<ResourceOptions<never, Names>, 'middleware' | 'memberMiddleware'> & {
      middleware?: All;
      memberMiddleware?: Members;
      idParam?: Id;
      singular?: One;
      path?: Path;
      shallow?: Shallow;
    },
    block?: Block<
      Inside<
        WithState<State, AddedState<[ForEveryAction<All>, Members]>>,
        Context,
        Params & Record<Names, string>,
        Outer,
        Name,
        IdOf<Name, Id, One>,
        Path,
        IsShallow<Shallow, Outer>
      >
    >,
  ): this;

  /** A resource of which there is one, with no id and no index. */
  resource(
    name: string,
    block?: Block<Builder<State, Context, Params, Single<Params, Outer, never>>>,
  ): this;
  resource<Path extends string = '', Shallow extends boolean = never, Names extends string = never>(
    name: string,
    options: Omit<
      ResourceOptions<RouteContext<Params & AnyParams, State, Context>, Names>,
      'idParam' | 'idConstraint' | 'memberMiddleware'
    > & { path?: Path; shallow?: Shallow },
    block?: Block<
      Builder<
        State,
        Context,
        Joined<Params, Path, Names>,
        Single<Joined<Params, Path, Names>, Outer, Shallow>
      >
    >,
  ): this;
  resource<
    Path extends string = '',
    Shallow extends boolean = never,
    Names extends string = never,
    const All extends ResourceMiddleware<Params, Context> = [],
  >(
    this: ResourceInOrder<State, All, []>,
    name: string,
    options: Omit<
      ResourceOptions<never, Names>,
      'idParam' | 'idConstraint' | 'memberMiddleware' | 'middleware'
    > & { middleware?: All; path?: Path; shallow?: Shallow },
    block?: Block<
      Builder<
        WithState<State, AddedState<[ForEveryAction<All>]>>,
        Context,
        Joined<Params, Path, Names>,
        Single<Joined<Params, Path, Names>, Outer, Shallow>
      >
    >,
  ): this;

  /** In a resource: routes on one member, as in `publishPostPath`. */
  member(block: Block<this>): this;
  /** In a resource: routes on the collection, as in `searchPostsPath`. */
  collection(block: Block<Builder<State, Context, Outer['collection'], Outer>>): this;

  /** Names a block, for `implements` to run wherever it is needed. */
  concern(name: string, block: Block<Builder<State, Context, AnyParams>>): this;
  implements(...names: string[]): this;

  /** Names a URL that no route serves: `direct('manual', (page) => …)` gives `manualUrl(page)`. */
  direct(name: string, build: (...values: ParamValue[]) => string | URL): this;
  direct(name: string, build: (...values: never[]) => string | URL): this;

  /** `to` is a pattern, filled from the params of `from`, or a function. */
  redirect<Path extends string>(
    from: Path,
    to: string | ((ctx: Ctx<State, Context, Params, Path, never>) => string | Promise<string>),
    options?: RedirectOptions,
  ): this;
  /** Hands everything under `at` to a Koa app or middleware, without that prefix. */
  mount(
    app:
      | { middleware: readonly unknown[] }
      | ((ctx: RouteContext<Params & AnyParams, State, Context>, next: Next) => unknown),
    options?: MountOptions,
  ): this;
  /** Mounts the `routes()` of another version of `@koa/router`, or of `koa-router`. */
  mount(
    routes: (
      ctx: RouteContext<Params & AnyParams, State, Context> & { router: never },
      next: Next,
    ) => unknown,
    options?: MountOptions,
  ): this;
  /** Serves a folder's files. A missing file moves on to the routes below. */
  static(path: string, options: StaticOptions): this;
}
