import { checkKeys, checkStrings, OrionError } from '../base/orion-error.js';
import { constrain, CONSTRAINT_OPTIONS } from '../route/constraints/constraints.js';
import { customConstraint } from '../route/constraints/custom.js';
import { hostConstraint, type HostPart, type HostRule } from '../route/constraints/host.js';
import { joinPaths, parsePattern, withoutTrailingSlash } from '../route/pattern.js';
import { hostParamsOf } from '../route/route.js';
import { checkPath, strayConstraint } from './add-route.js';
import { annotate, ANNOTATION_OPTIONS } from './annotations.js';
import { findController } from './controller-lookup.js';
import type { ScopeOptions } from './options.js';
import type { RouteSet } from './route-set.js';
import type { Scope, ScopePath } from './scope.js';

const SCOPE_OPTIONS = [
  'helperPrefix',
  'controller',
  'defaults',
  ...CONSTRAINT_OPTIONS,
  ...ANNOTATION_OPTIONS,
];

export function openScope(
  routeSet: RouteSet,
  path: unknown,
  options: ScopeOptions,
  work: () => void,
): void {
  checkPath(path);
  checkKeys(options, SCOPE_OPTIONS);
  const { scope, settings, routes } = routeSet;
  const { helperPrefix, defaults } = options;
  const controller =
    options.controller === undefined
      ? undefined
      : findController(settings.controllers, scope.folder, options.controller);
  const scopePath = extend(scope, path, helperPrefix);
  // A bad path is this call's fault, not that of the first route inside.
  parsePattern(scopePath.path);
  const changes: Partial<Scope> = {
    ...scopePath,
    outsideResources: extend(scope.outsideResources, path, helperPrefix),
    controller: controller ? () => controller : scope.controller,
    defaults: defaults ? { ...scope.defaults, ...defaults } : scope.defaults,
    constraints: constrain(scope.constraints, options),
    annotations: annotate(scope.annotations, options),
  };
  const routesBefore = routes.length;
  routeSet.within(changes, work);

  for (const name of Object.keys(options.constraints ?? {})) {
    const params = routes
      .slice(routesBefore)
      .flatMap(({ pattern, constraints }) => [...pattern.params, ...hostParamsOf(constraints)]);
    if (routes.length > routesBefore && !params.includes(name)) {
      throw strayConstraint(name, [...new Set(params)]);
    }
  }
}

export function openNamespace(
  routeSet: RouteSet,
  name: unknown,
  options: ScopeOptions,
  work: () => void,
): void {
  checkPath(name);
  const folder = [...routeSet.scope.folder, ...name.split('/').filter(Boolean)];
  routeSet.within({ folder, controller: undefined, resource: undefined, nameFirst: false }, () =>
    openScope(routeSet, name, { helperPrefix: name, ...options }, work),
  );
}

export function openHost(
  routeSet: RouteSet,
  part: HostPart,
  rule: HostRule,
  work: () => void,
): void {
  const { constraints } = routeSet.scope;
  const hosts = [...constraints.hosts, hostConstraint(part, rule)];
  routeSet.within({ constraints: { ...constraints, hosts } }, work);
}

export function openConstraint(routeSet: RouteSet, test: unknown, work: () => void): void {
  const { constraints } = routeSet.scope;
  const tests = Array.isArray(test) ? (test as unknown[]) : [test];
  // An empty list would let everyone in, and is more likely a slip.
  if (tests.length === 0) throw new OrionError('Name at least one constraint.');
  const added = tests.map((it) => customConstraint(routeSet.instances.of(it, 'matches')));
  const custom = [...constraints.custom, ...added];
  routeSet.within({ constraints: { ...constraints, custom } }, work);
}

function extend(scopePath: ScopePath, path: string, prefix: string | undefined): ScopePath {
  const joined = withoutTrailingSlash(joinPaths(scopePath.path, path));
  return {
    path: joined,
    basePath: joined,
    prefixes: prefix === undefined ? scopePath.prefixes : [...scopePath.prefixes, prefix],
  };
}
