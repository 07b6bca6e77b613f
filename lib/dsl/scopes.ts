import { checkKeys, checkStrings, OrionError } from '../base/orion-error.js';
import { customConstraint } from '../route/constraints/custom.js';
import { hostConstraint, type HostPart, type HostRule } from '../route/constraints/host.js';
import { joinPaths, parsePattern, withoutTrailingSlash } from '../route/pattern.js';
import { checkPath } from './add-route.js';
import { BLOCK_OPTIONS, checkConstrained, inheritedOptions, keptParams } from './block-options.js';
import { controllerFinder } from './controller-lookup.js';
import type { NamespaceOptions, ScopeOptions } from './options.js';
import type { RouteSet } from './route-set.js';
import type { Scope, ScopePath } from './scope.js';

const SCOPE_OPTIONS = ['helperPrefix', 'controller', 'keep', ...BLOCK_OPTIONS];

export function openScope(
  routeSet: RouteSet,
  path: unknown,
  options: ScopeOptions,
  work: () => void,
): void {
  checkPath(path);
  checkKeys(options, SCOPE_OPTIONS);
  const { scope, settings, routes } = routeSet;
  const { helperPrefix } = options;
  const inherited = inheritedOptions(scope, options);
  const controller =
    options.controller === undefined
      ? undefined
      : controllerFinder(settings.controllers, options.controller);
  const scopePath = extend(scope, path, helperPrefix);
  // Check these now, so that an error points at this call and not at the first route inside.
  controller?.(inherited.folder);
  parsePattern(scopePath.path);
  const changes: Partial<Scope> = {
    ...scopePath,
    ...inherited,
    outsideResources: extend(scope.outsideResources, path, helperPrefix),
    controller: controller ?? scope.controller,
    keep: keptParams(scope, scopePath.path, options.keep),
  };
  routeSet.addErrorScope(options, { ...scopePath, ...inherited });
  const routesBefore = routes.length;
  routeSet.within(changes, work);
  checkConstrained(options, routes.slice(routesBefore));
}

export function openNamespace(
  routeSet: RouteSet,
  name: unknown,
  options: NamespaceOptions,
  work: () => void,
): void {
  checkPath(name);
  checkKeys(options, ['path', ...SCOPE_OPTIONS]);
  const { path = name, module = name.replace(/^\/+/, ''), ...rest } = options;
  checkStrings({ path });
  routeSet.within({ controller: undefined, resource: undefined, nameFirst: false }, () =>
    openScope(routeSet, path, { helperPrefix: name, module, ...rest }, work),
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
  // An empty array would let every request through, which is probably a mistake.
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
