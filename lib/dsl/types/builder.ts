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

/** Middleware for single actions does not add to the state of the whole block. */
type ForEveryAction<All> = All extends OneOrMany<Middleware<never>> ? All : [];

type ResourceInOrder<State, All, Members> =
  All extends OneOrMany<Middleware<never>>
    ? InOrder<State, [All, Members]>
    : InOrder<State, [Members, All[keyof All]]>;

/** A function that declares routes. It must not be async. */
type Block<B> = (builder: B) => unknown;

/**
 * The object that declares routes: the `app` in `orion((app) => …)`. Every method returns the
 * builder, so you can chain calls.
 *
 * @example
 * // Routes in a separate file
 * export const admin = (app: Builder) => app.resources('users');
 */
export interface Builder<
  State = AppState,
  Context = DefaultContext,
  Params = NoParams,
  Outer extends Nesting = Unnested,
> {
  /**
   * Declares a GET route, which also matches HEAD requests. The handler's return value becomes the
   * response body. Middleware goes before the handler, and options go after it.
   *
   * @example
   * app.get('posts/:id', (ctx) => findPost(ctx.params.id));
   * app.get('account', signedIn, 'users#show', { helper: 'account' });
   */
  get: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a HEAD route. You rarely need it, because a GET route also matches HEAD requests.
   *
   * @example
   * app.head('videos/:id', 'videos#exists');
   */
  head: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a POST route. Use `endpoint()` as the handler to parse and validate the body.
   *
   * @example
   * app.post('posts', signedIn, async (ctx) => reply(201, await createPost(ctx)));
   */
  post: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a PUT route. It takes the same arguments as `get`.
   *
   * @example
   * app.put('posts/:id', 'posts#update');
   */
  put: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a PATCH route. It takes the same arguments as `get`.
   *
   * @example
   * app.patch('posts/:id', 'posts#update');
   */
  patch: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a DELETE route. It takes the same arguments as `get`.
   *
   * @example
   * app.delete('posts/:id', signedIn, 'posts#delete');
   */
  delete: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares an OPTIONS route, in place of Orion's automatic response with an `Allow` header.
   *
   * @example
   * app.options('uploads', () => reply(204, undefined, { 'Tus-Version': '1.0.0' }));
   */
  options: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a TRACE route. It takes the same arguments as `get`.
   *
   * @example
   * app.trace('echo', (ctx) => `${ctx.method} ${ctx.url}`);
   */
  trace: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a CONNECT route. It needs `routes.attach(server)`, because Node does not pass CONNECT
   * requests to the request handler.
   *
   * @example
   * app.connect(':target', signedIn, openTunnel);
   */
  connect: Verb<State, Context, Params, Outer['collection'], this>;
  /**
   * Declares a route for the HTTP methods in `via`. By default, it matches every method.
   *
   * @example
   * app.match('search', 'search#run', { via: ['GET', 'POST'] });
   */
  match: Verb<
    State,
    Context,
    Params,
    Outer['collection'],
    this,
    {
      /** The HTTP methods to match, such as `['GET', 'POST']`. The default is all methods. */
      via?: OneOrMany<string>;
    }
  >;
  /**
   * Declares a GET route for `/`, or for the path of the current scope.
   *
   * @example
   * app.root('pages#home');
   */
  root: Root<State, Context, Params, this>;
  /**
   * Declares a websocket route. The handler is a `channel()`, or a function of `(socket, ctx)`. It
   * needs `routes.attach(server)` or `routes.listen()`.
   *
   * @example
   * app.ws('rooms/:room', (socket, ctx) => socket.send(`Welcome to ${ctx.params.room}`));
   */
  ws: SocketVerb<State, Context, Params, Outer['collection'], this>;

  /**
   * Adds middleware to the routes that are declared after this call, in this block and in nested
   * blocks. Chain the next call to get the types of the state that the middleware adds.
   *
   * @example
   * app.use(signedIn).get('me', (ctx) => ctx.state.user);
   */
  use<List extends Stack<RouteContext<Params & AnyParams, State, Context>>>(
    ...middleware: List
  ): IfWidened<State, List, Builder<State & AddedState<List>, Context, Params, Outer>, this>;
  /**
   * Adds middleware, such as a guard, to the routes that are declared after this call.
   *
   * @example
   * app.use(signedIn).get('me', (ctx) => ctx.state.user);
   */
  use<List extends Stack<RouteContext<Params & AnyParams, never, Context>>>(
    this: InOrder<State, List>,
    ...middleware: List
  ): Builder<State & AddedState<List>, Context, Params, Outer>;

  /**
   * Groups routes under a path. Middleware that you add inside the block applies only there.
   *
   * @example
   * app.scope('orgs/:org', (org) => {
   *   org.use(signedIn);
   *   org.get('members', (ctx) => membersOf(ctx.params.org));
   * });
   */
  scope<Path extends string>(
    path: Path,
    block: Block<Builder<State, Context, Joined<Params, Path, never>, Outer>>,
  ): this;
  /**
   * Groups routes under a path, with options that apply to every route in the block.
   *
   * @example
   * app.scope('api', { errorFormat: 'json' }, (api) => api.resources('posts'));
   */
  scope<Path extends string, Names extends string = never>(
    path: Path,
    options: ScopeOptions<Names>,
    block: Block<Builder<State, Context, Joined<Params, Path, Names>, Outer>>,
  ): this;
  /**
   * Groups routes that share options, without adding to their paths.
   *
   * @example
   * app.scope({ controller: 'pages' }, (pages) => pages.get('about'));
   */
  scope<Names extends string = never>(
    options: ScopeOptions<Names>,
    block: Block<Builder<State, Context, Joined<Params, '', Names>, Outer>>,
  ): this;
  /**
   * Groups routes that share middleware, without adding to their paths.
   *
   * @example
   * app.scope((members) => members.use(signedIn).resources('orders'));
   */
  scope(block: Block<this>): this;

  /**
   * Groups routes under a name, which prefixes their paths, their helpers and their controllers.
   *
   * @example
   * // GET /admin/users, adminUsersPath() and AdminUsersController
   * app.namespace('admin', (admin) => admin.resources('users'));
   */
  namespace(name: string, block: Block<this>): this;
  /**
   * Groups routes under a name, with the options of a scope. `path` replaces the name in URLs.
   *
   * @example
   * app.namespace('admin', { path: 'staff' }, (admin) => admin.resources('users'));
   */
  namespace<Names extends string = never, Path extends string = ''>(
    name: string,
    options: NamespaceOptions<Names, Path>,
    block: Block<Builder<State, Context, Joined<Params, Path, Names>, Outer>>,
  ): this;

  /**
   * Groups routes that match only on the given hosts. `:name` captures one label of the host name
   * as a param.
   *
   * @example
   * app.host(':shop.example.com', (shop) => shop.root((ctx) => ctx.params.shop));
   */
  host<const Rule extends HostRule>(
    pattern: Rule,
    block: Block<Builder<State, Context, Flat<Params & HostParams<Rule>>, Outer>>,
  ): this;
  /**
   * Groups routes that match only on the given subdomains. `:name` captures one label of the host
   * name as a param.
   *
   * @example
   * app.subdomain('api', (api) => api.resources('posts'));
   */
  subdomain<const Rule extends HostRule>(
    pattern: Rule,
    block: Block<Builder<State, Context, Flat<Params & HostParams<Rule>>, Outer>>,
  ): this;
  /**
   * Groups routes that match only if the request passes a test, or every test in an array. Other
   * requests move on to the next route. A test cannot be async.
   *
   * @example
   * app.constraint(
   *   (ctx) => ctx.get('X-Version') === '2',
   *   (v2) => v2.get('posts', listPosts),
   * );
   */
  constraint(
    test: OneOrMany<Constraint<RouteContext<Params & AnyParams, State, Context>>>,
    block: Block<this>,
  ): this;

  /**
   * Declares the seven REST routes of a collection: `index`, `create`, `new`, `show`, `edit`,
   * `update` and `delete`. Routes in the block are nested under one member.
   *
   * @example
   * // /posts, /posts/:postId, /posts/:postId/comments and so on
   * app.resources('posts', (post) => post.resources('comments'));
   */
  resources<Name extends string>(
    name: Name,
    block?: Block<
      Inside<State, Context, Params, Outer, Name, IdOf<Name, never, never>, '', Outer['shallow']>
    >,
  ): this;
  /**
   * Declares the REST routes of a collection. The options choose its actions, its controller and
   * its middleware. Routes in the block are nested under one member.
   *
   * @example
   * app.resources('posts', { only: ['index', 'show'], idParam: 'slug' });
   */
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
  /**
   * Declares the REST routes of a collection, with middleware that adds to `ctx.state`.
   *
   * @example
   * app.resources('posts', { middleware: signedIn, memberMiddleware: withPost });
   */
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
      /** Middleware for every route of the resource, or an object of middleware by action. */
      middleware?: All;
      /** Middleware for the routes whose path has the resource's id. It runs after `middleware`. */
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

  /**
   * Declares the REST routes of a singular resource, which has no id and no `index` action.
   *
   * @example
   * app.resource('profile'); // /profile, /profile/new and /profile/edit
   */
  resource(
    name: string,
    block?: Block<Builder<State, Context, Params, Single<Params, Outer, never>>>,
  ): this;
  /**
   * Declares the REST routes of a singular resource, with options.
   *
   * @example
   * app.resource('session', { only: ['new', 'create', 'delete'] });
   */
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
  /**
   * Declares the REST routes of a singular resource, with middleware that adds to `ctx.state`.
   *
   * @example
   * app.resource('profile', { middleware: signedIn });
   */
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
    > & {
      /** Middleware for every route of the resource, or an object of middleware by action. */
      middleware?: All;
      path?: Path;
      shallow?: Shallow;
    },
    block?: Block<
      Builder<
        WithState<State, AddedState<[ForEveryAction<All>]>>,
        Context,
        Joined<Params, Path, Names>,
        Single<Joined<Params, Path, Names>, Outer, Shallow>
      >
    >,
  ): this;

  /**
   * Inside a resource, adds routes that act on one member.
   *
   * @example
   * // POST /posts/:postId/publish and publishPostPath(post)
   * app.resources('posts', (posts) => posts.member((post) => post.post('publish')));
   */
  member(block: Block<this>): this;
  /**
   * Inside a resource, adds routes that act on the whole collection.
   *
   * @example
   * // GET /posts/search and searchPostsPath()
   * app.resources('posts', (posts) => posts.collection((all) => all.get('search')));
   */
  collection(block: Block<Builder<State, Context, Outer['collection'], Outer>>): this;

  /**
   * Defines a reusable group of routes. `implements` adds the group wherever you need it.
   *
   * @example
   * app.concern('commentable', (parent) => parent.resources('comments'));
   */
  concern(name: string, block: Block<Builder<State, Context, AnyParams>>): this;
  /**
   * Adds the routes of the named concerns here. Define each concern before you use it.
   *
   * @example
   * app.resources('posts', (post) => post.implements('commentable'));
   */
  implements(...names: string[]): this;

  /**
   * Defines a URL helper that has no route, such as a link to another site.
   *
   * @example
   * // manualUrl('intro')
   * app.direct('manual', (page) => `https://example.com/manual/${page}`);
   */
  direct(name: string, build: (...values: ParamValue[]) => string | URL): this;
  /**
   * Defines a URL helper that has no route, and whose function declares its own argument types.
   *
   * @example
   * app.direct('avatar', (user: User) => `https://example.com/avatars/${user.id}`);
   */
  direct(name: string, build: (...values: never[]) => string | URL): this;

  /**
   * Redirects one path to another, with status 301 by default. `to` is a pattern that can use the
   * params of `from`, or a function that returns the location.
   *
   * @example
   * app.redirect('articles/:id', '/posts/:id');
   */
  redirect<Path extends string>(
    from: Path,
    to: string | ((ctx: Ctx<State, Context, Params, Path, never>) => string | Promise<string>),
    options?: RedirectOptions,
  ): this;
  /**
   * Passes every request under `at` to a Koa app, a router or middleware. The mounted app sees the
   * path without that prefix.
   *
   * @example
   * app.mount(billingApp, { at: 'billing' });
   */
  mount(
    app:
      | {
          /** @internal */
          middleware: readonly unknown[];
        }
      | ((ctx: RouteContext<Params & AnyParams, State, Context>, next: Next) => unknown),
    options?: MountOptions,
  ): this;
  /**
   * Mounts the `routes()` of `koa-router`, or of another version of `@koa/router`.
   *
   * @example
   * app.mount(oldRouter.routes(), { at: 'v1' });
   */
  mount(
    routes: (
      ctx: RouteContext<Params & AnyParams, State, Context> & {
        /** @internal */
        router: never;
      },
      next: Next,
    ) => unknown,
    options?: MountOptions,
  ): this;
  /**
   * Serves the files in a folder. If a file does not exist, the request moves on to the next route.
   *
   * @example
   * app.static('assets', { dir: 'public', maxAge: '1h' });
   */
  static(path: string, options: StaticOptions): this;
}
