import type { OneOrMany } from '../base/objects.js';
import type { HelperOption } from '../helpers/names.js';
import type { ConstraintOptions } from '../route/constraints/constraints.js';
import type { ParamRule } from '../route/constraints/param.js';
import type { Middleware, MiddlewareAfter, StateOf } from '../route/middleware.js';
import type { AnnotationOptions } from './annotations.js';
import type { SignedOption } from './signed.js';

export type Side = 'member' | 'collection';

type Steps<Ctx> = OneOrMany<MiddlewareAfter<Ctx, StateOf<Ctx>>>;

type Defaults<Names extends string> = { readonly [Name in Names]: string };

/** The options of `app.get`, `app.post` and the other route methods. */
export interface RouteOptions<
  To = never,
  DefaultNames extends string = string,
  On extends Side = Side,
>
  extends ConstraintOptions, AnnotationOptions {
  /** The handler: a function, an `endpoint()` or `'controller#action'`. */
  to?: To;
  /** The controller that has the action: a name, a class, or an object of handlers. */
  controller?: string | object;
  /** The name of the controller's method that handles the route. */
  action?: string;
  /** Inside a resource, puts the route on one member or on the collection. */
  on?: On;
  /** Names the route's URL helpers: `'login'` gives `loginPath()` and `loginUrl()`. */
  helper?: HelperOption;
  /**
   * Makes the helpers sign their links. A request without a valid signature gets 403. It needs the
   * `keys` option of `orion()`.
   */
  signed?: SignedOption;
  /** Default values for params that the URL does not have. */
  defaults?: Defaults<DefaultNames>;
}

/** The options that scopes and resources share. */
export interface BlockOptions<DefaultNames extends string = string>
  extends ConstraintOptions, AnnotationOptions {
  /** The folder in which to look up controllers. It does not change paths or helpers. */
  module?: string;
  /** Replaces the words `new` and `edit` in the URLs of resources. */
  pathNames?: {
    /** The last segment of the `new` action's path. The default is `'new'`. */
    new?: string;
    /** The last segment of the `edit` action's path. The default is `'edit'`. */
    edit?: string;
  };
  /** Default values for params that the URL does not have. `format` also sets `ctx.format`. */
  defaults?: Defaults<DefaultNames>;
}

/** The options of `app.scope`. */
export interface ScopeOptions<
  DefaultNames extends string = string,
> extends BlockOptions<DefaultNames> {
  /** A prefix for helper names: `'admin'` turns `usersPath` into `adminUsersPath`. */
  helperPrefix?: string;
  /** The controller for the routes that name only an action. */
  controller?: string | object;
  /**
   * Params in the scope's path that the helpers on `ctx.routes` take from the current request.
   *
   * @example keep: 'locale'
   */
  keep?: OneOrMany<string>;
}

/** The options of `app.namespace`. */
export interface NamespaceOptions<
  DefaultNames extends string = string,
  Path extends string = string,
> extends ScopeOptions<DefaultNames> {
  /** The path to use in URLs. The default is the namespace's name. */
  path?: Path;
}

export type ResourceAction =
  'index' | 'create' | 'new' | 'show' | 'edit' | 'update' | 'delete' | 'destroy';

/** The options of `app.resources` and `app.resource`. */
export interface ResourceOptions<
  Ctx = never,
  DefaultNames extends string = string,
> extends BlockOptions<DefaultNames> {
  /** The standard actions that get routes, such as `['index', 'show']`. The default is all. */
  only?: OneOrMany<ResourceAction>;
  /** The standard actions that get no routes. */
  except?: OneOrMany<ResourceAction>;
  /** A name, a class, or an object of handlers. The default is the resource's name. */
  controller?: string | object;
  /** The name of the id param. The default is the singular name plus `Id`, such as `postId`. */
  idParam?: string;
  /** A rule that the id must match, such as `/\d+/`. */
  idConstraint?: ParamRule;
  /** The path to use in URLs. The default is the resource's name. */
  path?: string;
  /** The name to use in helpers: `'images'` gives `imagePath` and `newImagePath`. */
  helper?: string;
  /**
   * The singular form of the name, for helpers and the id param. By default, Rails' rules apply.
   */
  singular?: string;
  /**
   * Leaves the parent's path out of member routes: `/comments/1` and not `/posts/7/comments/1`.
   * Nested resources inherit it. The default is `false`.
   */
  shallow?: boolean;
  /**
   * Middleware for every route of the resource, or an object of middleware by action.
   *
   * @example middleware: { create: signedIn, delete: [signedIn, isAdmin] }
   */
  middleware?: Steps<Ctx> | { readonly [action: string]: Steps<Ctx> };
  /**
   * Middleware for the routes whose path has the resource's id, including nested routes. It runs
   * after `middleware`.
   */
  memberMiddleware?: Steps<Ctx>;
}

/** Redirects, mounts and static files take their middleware as an option. */
export interface MiddlewareOption {
  /** Guards or other middleware that run first. */
  middleware?: OneOrMany<Middleware<never>>;
}

/** The options of `app.redirect`. */
export interface RedirectOptions extends ConstraintOptions, AnnotationOptions, MiddlewareOption {
  /** The status of the redirect. The default is 301, or 302 for a signed redirect. */
  status?: number;
  /** Requires a signed link. It needs the `keys` option of `orion()`. */
  signed?: SignedOption;
  /** Names the URL helpers for the path that is redirected. */
  helper?: HelperOption;
  /** Default values for params that the URL does not have. */
  defaults?: Defaults<string>;
}

/** The options of `app.mount`. */
export interface MountOptions extends AnnotationOptions, MiddlewareOption {
  /** The path prefix of the mounted app. The default is the path of the current scope. */
  at?: string;
  /** Names the URL helpers for the mount's path. */
  helper?: HelperOption;
}
