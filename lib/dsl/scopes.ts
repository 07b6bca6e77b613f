import { CONSTRAINT_OPTIONS, constrain } from '../route/constraints/constraints.js';
import { customConstraint } from '../route/constraints/custom.js';
import { hostConstraint, type HostPart, type HostRule } from '../route/constraints/host.js';
import { checkKeys } from '../base/orion-error.js';
import { joinPaths, parsePattern, withoutTrailingSlash } from '../route/pattern.js';
import { hostParamsOf } from '../route/route.js';
import type { ScopeOptions } from './options.js';
import { checkPath, strayConstraint } from './add-route.js';
import { findController } from './controller-lookup.js';
import type { Draft } from './route-set.js';
import type { Place, Scope } from './scope.js';

const SCOPE_OPTIONS = ['helperPrefix', 'controller', 'defaults', ...CONSTRAINT_OPTIONS];

export function openScope(
  draft: Draft,
  path: unknown,
  options: ScopeOptions,
  work: () => void,
): void {
  checkPath(path);
  checkKeys(options, SCOPE_OPTIONS);
  const { scope, settings, routes } = draft;
  const { helperPrefix, defaults } = options;
  const controller =
    options.controller === undefined
      ? undefined
      : findController(settings.controllers, scope.folder, options.controller);
  const place = extend(scope, path, helperPrefix);
  // A bad path is this call's mistake, not that of the first route inside.
  parsePattern(place.path);
  const changes: Partial<Scope> = {
    ...place,
    outsideResources: extend(scope.outsideResources, path, helperPrefix),
    controller: controller ? () => controller : scope.controller,
    defaults: defaults ? { ...scope.defaults, ...defaults } : scope.defaults,
    constraints: constrain(scope.constraints, options),
  };
  const routesBefore = routes.length;
  draft.within(changes, work);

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
  draft: Draft,
  name: unknown,
  options: ScopeOptions,
  work: () => void,
): void {
  checkPath(name);
  const folder = [...draft.scope.folder, ...name.split('/').filter(Boolean)];
  draft.within({ folder, controller: undefined, resource: undefined, nameFirst: false }, () =>
    openScope(draft, name, { helperPrefix: name, ...options }, work),
  );
}

export function openHost(draft: Draft, part: HostPart, rule: HostRule, work: () => void): void {
  const { constraints } = draft.scope;
  const hosts = [...constraints.hosts, hostConstraint(part, rule)];
  draft.within({ constraints: { ...constraints, hosts } }, work);
}

export function openConstraint(draft: Draft, test: unknown, work: () => void): void {
  const { constraints } = draft.scope;
  const custom = [...constraints.custom, customConstraint(test)];
  draft.within({ constraints: { ...constraints, custom } }, work);
}

function extend(place: Place, path: string, prefix: string | undefined): Place {
  const joined = withoutTrailingSlash(joinPaths(place.path, path));
  return {
    path: joined,
    basePath: joined,
    prefixes: prefix === undefined ? place.prefixes : [...place.prefixes, prefix],
  };
}
