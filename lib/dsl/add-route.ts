import { OrionError } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { helperName, type HelperOption } from '../helpers/names.js';
import {
  constrain,
  type ConstraintOptions,
  type Constraints,
} from '../route/constraints/constraints.js';
import type { Params } from '../route/fill.js';
import {
  joinPaths,
  parsePattern,
  type Pattern,
  repeatedParam,
  shapeOf,
  withoutTrailingSlash,
} from '../route/pattern.js';
import {
  describeRoute,
  hostParamsOf,
  type NamedMiddleware,
  type Route,
  type RouteKind,
  type Target,
} from '../route/route.js';
import { annotate, type AnnotationOptions } from './annotations.js';
import { checkConstraintNames } from './block-options.js';
import { checkDeclarations } from './contract-checks.js';
import { nameTaken } from './direct.js';
import type { RouteSet } from './route-set.js';
import { inheritedHelper, sharedSigning, type SignedOption, signingOf } from './signed.js';

export interface SharedOptions extends ConstraintOptions, AnnotationOptions {
  helper?: HelperOption;
  signed?: SignedOption;
  defaults?: Readonly<Params>;
}

export interface Declaration {
  readonly kind: RouteKind;
  readonly methods: readonly string[];
  /** The path, relative to the current block. */
  readonly path: unknown;
  readonly options: SharedOptions;
  readonly middleware?: readonly NamedMiddleware[];
  /** The default helper name. As in Rails, it is dropped if an earlier route has that name. */
  readonly impliedHelper?: string | undefined;
  /** Whether a later route may take the default helper name from this route. */
  readonly isProvisional?: boolean;
  readonly target: (pattern: Pattern, params: readonly string[]) => Target;
  readonly source: SourceLocation;
}

/** Adds a route that combines a declaration with the settings of the blocks around it. */
export function addRoute(routeSet: RouteSet, declaration: Declaration): void {
  const { scope } = routeSet;
  const { kind, methods, options, middleware = [], source } = declaration;
  const path = fullPath(routeSet, declaration);
  // A mount at the root has the empty pattern, which is a prefix of every path.
  const pattern = parsePattern(path || (kind === 'mount' ? '' : '/'));
  const constraints = constrain(scope.constraints, options);
  const params = allParams(pattern, constraints);
  checkConstraintNames(options, params);
  const defaults = options.defaults ? { ...scope.defaults, ...options.defaults } : scope.defaults;
  const { meta, openapi, errorFormat, isPublic } = annotate(scope.annotations, options);
  const known = defaults ? [...params, ...Object.keys(defaults)] : params;
  const signing = signingOf(routeSet, options.signed);
  const target = declaration.target(pattern, known);
  const helper =
    helperFor(routeSet, declaration, pattern) ?? (signing && inheritedHelper(routeSet, pattern));

  const route: Route = Object.freeze({
    order: routeSet.routes.length,
    kind,
    methods,
    path: path || '/',
    pattern,
    basePath: basePathOf(scope.basePath),
    constraints: constraintsFor(params, constraints),
    defaults,
    middleware: middlewareFor(params, scope.middleware, middleware),
    target,
    helper,
    signed: signing && sharedSigning(routeSet, helper, signing, known),
    keep: scope.keep.length === 0 ? scope.keep : scope.keep.filter((name) => params.includes(name)),
    meta,
    openapi,
    errorFormat,
    isPublic,
    source,
  });
  routeSet.routes.push(route);
  checkDeclarations(routeSet, route, known);
  if (route.helper !== undefined && !routeSet.helpers.has(route.helper)) {
    routeSet.helpers.set(route.helper, route);
    if (declaration.isProvisional && options.helper === undefined && !route.signed) {
      routeSet.provisionalHelpers.add(route.helper);
    }
  }
}

/** Routes share their scope's array when possible, which saves memory in a large app. */
function middlewareFor(
  params: readonly string[],
  inherited: readonly NamedMiddleware[],
  own: readonly NamedMiddleware[],
): readonly NamedMiddleware[] {
  const applies = ({ forParam }: NamedMiddleware): boolean =>
    forParam === undefined || params.includes(forParam);
  if (own.length === 0 && inherited.every(applies)) return inherited;
  return [...inherited.filter(applies), ...own];
}

export function checkPath(path: unknown): asserts path is string {
  if (typeof path === 'string') return;
  const hint = Array.isArray(path)
    ? 'For an array, declare one route for each path.'
    : 'For a RegExp, constrain a param.';
  throw new OrionError(`A path is a string such as 'posts/:id'. ${hint}`);
}

function fullPath({ scope, settings }: RouteSet, { path, kind }: Declaration): string {
  checkPath(path);
  const joined = joinPaths(scope.path, path);
  return settings.strict && kind !== 'mount' ? joined : withoutTrailingSlash(joined);
}

function allParams(pattern: Pattern, constraints: Constraints): readonly string[] {
  if (constraints.hosts.length === 0) return pattern.params;
  const params = [...hostParamsOf(constraints), ...pattern.params];
  const repeated = params.find((name, at) => params.indexOf(name) !== at);
  if (repeated !== undefined) throw repeatedParam(repeated);
  return params;
}

/** A scope's constraint on a param applies only to the routes that have that param. */
function constraintsFor(params: readonly string[], constraints: Constraints): Constraints {
  if (constraints.params.length === 0) return constraints;
  const relevant = constraints.params.filter(({ name }) => params.includes(name));
  return relevant.length === constraints.params.length
    ? constraints
    : { ...constraints, params: relevant };
}

function basePathOf(path: string): Route['basePath'] {
  if (/^[\w/-]*$/.test(path)) return path;
  return parsePattern(path).tokens;
}

function helperFor(
  routeSet: RouteSet,
  declaration: Declaration,
  pattern: Pattern,
): string | undefined {
  const { options, impliedHelper } = declaration;
  const given = options.helper === true ? (impliedHelper ?? true) : options.helper;
  const option = given ?? impliedHelper;
  if (option === undefined || option === false) return undefined;
  const name = helperName(option, routeSet.scope);
  const direct = routeSet.directs.get(name);
  if (direct) throw nameTaken(name, direct.source);
  const existing = routeSet.helpers.get(name);
  if (existing === undefined || shapeOf(existing.pattern.tokens) === shapeOf(pattern.tokens)) {
    if (given !== undefined) routeSet.provisionalHelpers.delete(name);
    return name;
  }
  if (routeSet.provisionalHelpers.has(name) && !declaration.isProvisional) {
    routeSet.releaseHelper(name);
    return name;
  }
  if (given === undefined) return undefined;
  throw new OrionError(
    `The helper ${name}Path already stands for ${describeRoute(existing)}. ` +
      'Choose another name, or give one of the scopes a helperPrefix.',
  );
}
