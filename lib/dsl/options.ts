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

export interface RouteOptions<
  To = never,
  DefaultNames extends string = string,
  On extends Side = Side,
>
  extends ConstraintOptions, AnnotationOptions {
  to?: To;
  /** A name, a class, or an object of handlers. */
  controller?: string | object;
  action?: string;
  /** In a resource's block: the same as `member(…)` or `collection(…)` around the route. */
  on?: On;
  /** `'login'` gives `loginPath()` and `loginUrl()`. */
  helper?: HelperOption;
  /** Has the helpers sign their links, and refuses any other with 403. Needs the `keys` option. */
  signed?: SignedOption;
  /** Values for absent params. */
  defaults?: Defaults<DefaultNames>;
}

/** What scopes and resources both hand down. */
export interface BlockOptions<DefaultNames extends string = string>
  extends ConstraintOptions, AnnotationOptions {
  /** The controllers' folder, with no effect on paths or helpers. */
  module?: string;
  /** In place of `new` and `edit`, in resources' URLs. */
  pathNames?: { new?: string; edit?: string };
  /** Values for absent params. `format` also sets `ctx.format`. */
  defaults?: Defaults<DefaultNames>;
}

export interface ScopeOptions<
  DefaultNames extends string = string,
> extends BlockOptions<DefaultNames> {
  /** Goes in front of the helpers' names. */
  helperPrefix?: string;
  /** For the routes that name only an action. */
  controller?: string | object;
  /** Params of the path that the helpers on `ctx.routes` fill from the current request. */
  keep?: OneOrMany<string>;
}

export interface NamespaceOptions<
  DefaultNames extends string = string,
  Path extends string = string,
> extends ScopeOptions<DefaultNames> {
  /** In place of the name, in URLs. */
  path?: Path;
}

export type ResourceAction =
  'index' | 'create' | 'new' | 'show' | 'edit' | 'update' | 'delete' | 'destroy';

export interface ResourceOptions<
  Ctx = never,
  DefaultNames extends string = string,
> extends BlockOptions<DefaultNames> {
  only?: OneOrMany<ResourceAction>;
  except?: OneOrMany<ResourceAction>;
  controller?: string | object;
  /** In place of `postId`. */
  idParam?: string;
  idConstraint?: ParamRule;
  /** In place of the name, in URLs. */
  path?: string;
  /** In place of the name, in helpers: `'images'` gives `imagePath` and `newImagePath`. */
  helper?: string;
  /** In place of the inflector's singular. */
  singular?: string;
  /** Members do without their parents' paths, here and in the resources nested here. */
  shallow?: boolean;
  /** For every route in the resource, or by action. */
  middleware?: Steps<Ctx> | { readonly [action: string]: Steps<Ctx> };
  /** For the routes whose path has the resource's id, nested ones included. It runs after `middleware`. */
  memberMiddleware?: Steps<Ctx>;
}

/** For the routes that take no middleware before their target: redirects, mounts and files. */
export interface MiddlewareOption {
  /** Guards or other middleware that run first. */
  middleware?: OneOrMany<Middleware<never>>;
}

export interface RedirectOptions extends ConstraintOptions, AnnotationOptions, MiddlewareOption {
  /** 301 unless given. */
  status?: number;
  signed?: SignedOption;
  helper?: HelperOption;
  defaults?: Defaults<string>;
}

export interface MountOptions extends AnnotationOptions, MiddlewareOption {
  at?: string;
  helper?: HelperOption;
}
