import { isThenable } from '../base/objects.js';
import { OrionError, warning } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import type { ErrorScope } from '../dispatch/error-scopes.js';
import type { Direct } from '../helpers/direct.js';
import type { Signer } from '../helpers/signer.js';
import type { ErrorFormatOption } from '../route/error-format.js';
import { joinPaths, withoutTrailingSlash } from '../route/pattern.js';
import type { NamedMiddleware, PathRules, Route } from '../route/route.js';
import type { CreateController } from './actions.js';
import { annotate, type AnnotationOptions } from './annotations.js';
import { Instances } from './middleware.js';
import { rootScope, type Scope } from './scope.js';

export interface RouteSetOptions extends PathRules {
  readonly prefix: string;
  readonly controllers: object | undefined;
  readonly createController: CreateController;
  readonly signer: Signer;
  readonly errorFormat: ErrorFormatOption | undefined;
}

interface Use {
  readonly source: SourceLocation;
  readonly routesBefore: number;
}

/** Collects the routes while the app's block runs, and tracks the current scope. */
export class RouteSet {
  readonly routes: Route[] = [];
  readonly warnings: Error[] = [];
  /** The first route with each helper name. */
  readonly helpers = new Map<string, Route>();
  /** The helper names that a later route may still take. */
  readonly provisionalHelpers = new Set<string>();
  readonly directs = new Map<string, Direct>();
  readonly errorScopes: ErrorScope[] = [];
  readonly instances = new Instances();
  readonly settings: RouteSetOptions;
  #scope: Scope;
  #uses: Use[] = [];

  constructor(settings: RouteSetOptions) {
    this.settings = settings;
    const root = rootScope(withoutTrailingSlash(joinPaths('', settings.prefix)));
    const options = { errorFormat: settings.errorFormat };
    this.#scope = { ...root, annotations: annotate(root.annotations, options) };
    this.addErrorScope(options, this.#scope);
  }

  get scope(): Scope {
    return this.#scope;
  }

  /** Runs `work` in a nested scope, and then restores the current scope. */
  within(changes: Partial<Scope>, work: () => void): void {
    const [outer, outerUses] = [this.#scope, this.#uses];
    this.#scope = { ...outer, ...changes };
    this.#uses = [];
    try {
      work();
      this.#warnOfUnusedMiddleware();
    } finally {
      [this.#scope, this.#uses] = [outer, outerUses];
    }
  }

  use(middleware: readonly NamedMiddleware[], source: SourceLocation): void {
    this.#scope = { ...this.#scope, middleware: [...this.#scope.middleware, ...middleware] };
    this.#uses.push({ source, routesBefore: this.routes.length });
    if (middleware.some(({ run }) => 'router' in run)) {
      const hint =
        "It runs only for the routes below it. To serve the router's routes, write mount in place of use.";
      this.warnings.push(warning(`use at ${source.toString()} was given a router. ${hint}`));
    }
  }

  /** Records a block's own `errorFormat`, for the requests under its path that match no route. */
  addErrorScope(
    options: AnnotationOptions,
    { path, constraints, annotations }: Pick<Scope, 'path' | 'constraints' | 'annotations'>,
  ): void {
    const format = options.errorFormat && annotations.errorFormat;
    if (format) this.errorScopes.push({ path, constraints, format });
  }

  /** Removes a helper name from its routes, so that another route can use it. */
  releaseHelper(name: string): void {
    for (const route of this.routes.filter(({ helper }) => helper === name)) {
      this.routes[route.order] = Object.freeze({ ...route, helper: undefined });
    }
    this.helpers.delete(name);
    this.provisionalHelpers.delete(name);
  }

  #warnOfUnusedMiddleware(): void {
    for (const { source, routesBefore } of this.#uses) {
      if (routesBefore < this.routes.length) continue;
      const hint = 'It applies only to the routes declared after it in its block: move it up.';
      this.warnings.push(warning(`use at ${source.toString()} has no route below it. ${hint}`));
    }
  }
}

export function runBlock(block: unknown, builder: object): void {
  if (typeof block !== 'function') throw new OrionError('The block is missing: pass a function.');
  const result = (block as (builder: object) => unknown)(builder);
  if (!isThenable(result)) return;
  // The block's later declarations will throw. Ignore that rejection: the error below explains it.
  result.then(undefined, () => undefined);
  throw new OrionError('A block cannot be async. Await what it needs before calling orion().');
}
