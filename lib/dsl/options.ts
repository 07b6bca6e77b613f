import type { OneOrMany } from '../base/objects.js';
import type { HelperOption } from '../helpers/names.js';
import type { ConstraintOptions, MediaOptions } from '../route/constraints/constraints.js';
import type { ParamRule } from '../route/constraints/param.js';
import type { AnnotationOptions } from './annotations.js';
import type { Middleware } from './types/targets.js';

type Defaults<Names extends string> = { readonly [Name in Names]: string };

export interface RouteOptions<To = never, DefaultNames extends string = string>
  extends ConstraintOptions, AnnotationOptions {
  to?: To;
  /** A name, a class, or an object of handlers. */
  controller?: string | object;
  action?: string;
  /** `'login'` gives `loginPath()` and `loginUrl()`. */
  helper?: HelperOption;
  /** Values for absent params. */
  defaults?: Defaults<DefaultNames>;
}

export interface ScopeOptions<DefaultNames extends string = string>
  extends ConstraintOptions, AnnotationOptions {
  /** Goes in front of the helpers' names. */
  helperPrefix?: string;
  /** For the routes that name only an action. */
  controller?: string | object;
  defaults?: Defaults<DefaultNames>;
}

export type ResourceAction =
  'index' | 'create' | 'new' | 'show' | 'edit' | 'update' | 'delete' | 'destroy';

export interface ResourceOptions<Ctx = never> extends MediaOptions, AnnotationOptions {
  only?: OneOrMany<ResourceAction>;
  except?: OneOrMany<ResourceAction>;
  controller?: string | object;
  /** In place of `postId`. */
  idParam?: string;
  idConstraint?: ParamRule;
  /** In place of the name, in URLs. */
  path?: string;
  /** In place of the inflector's singular. */
  singular?: string;
  /** Members do without their parents' paths, here and in the resources nested here. */
  shallow?: boolean;
  /** For every route in the resource, or by action. */
  middleware?:
    OneOrMany<Middleware<Ctx>> | { readonly [action: string]: OneOrMany<Middleware<Ctx>> };
}

export interface RedirectOptions extends ConstraintOptions, AnnotationOptions {
  /** 301 unless given. */
  status?: number;
  helper?: HelperOption;
  defaults?: Defaults<string>;
}

export interface MountOptions extends AnnotationOptions {
  at?: string;
  helper?: HelperOption;
}
