import type { Naming } from '../helpers/names.js';
import { type Constraints, UNCONSTRAINED } from '../route/constraints/constraints.js';
import type { Params } from '../route/fill.js';
import type { Annotations, NamedMiddleware } from '../route/route.js';
import { UNANNOTATED } from './annotations.js';
import type { FoundController } from './controller-lookup.js';

/** A path, and the name prefixes for the helpers under it. */
export interface ScopePath {
  readonly path: string;
  /** The part of `path` that ends at the innermost `scope` or `namespace`. */
  readonly basePath: string;
  readonly prefixes: readonly string[];
}

/** What `member` and `collection` need to know of the resource around them. */
export interface OpenResource {
  readonly collection: ScopePath;
  readonly actionMiddleware: ReadonlyMap<string, readonly NamedMiddleware[]>;
  /** Filled as routes are declared, to catch middleware for an action that has no route. */
  readonly routedActions: Set<string>;
}

/** Everything that routes inherit from the current block. */
export interface Scope extends ScopePath, Naming {
  /** The path without the segments that resources add. Shallow members go under it. */
  readonly outsideResources: ScopePath;
  readonly shallow: boolean;
  readonly resource: OpenResource | undefined;
  readonly folder: readonly string[];
  readonly pathNames: { readonly new: string; readonly edit: string };
  readonly keep: readonly string[];
  /** Each route looks the controller up, so a resource without routes needs no controller. */
  readonly controller: ((folder: readonly string[]) => FoundController) | undefined;
  readonly defaults: Readonly<Params> | undefined;
  readonly constraints: Constraints;
  readonly annotations: Annotations;
  readonly middleware: readonly NamedMiddleware[];
}

export function rootScope(prefix: string): Scope {
  const scopePath = { path: prefix, basePath: prefix, prefixes: [] };
  return {
    ...scopePath,
    nameFirst: false,
    outsideResources: scopePath,
    shallow: false,
    resource: undefined,
    folder: [],
    pathNames: { new: 'new', edit: 'edit' },
    keep: [],
    controller: undefined,
    defaults: undefined,
    constraints: UNCONSTRAINED,
    annotations: UNANNOTATED,
    middleware: [],
  };
}
