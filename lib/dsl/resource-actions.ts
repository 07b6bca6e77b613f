import { listOf } from '../base/objects.js';
import { OrionError, unknownName } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { actionKey, titleOf } from './actions.js';
import type { FoundController } from './controller-lookup.js';
import type { ResourceOptions } from './options.js';
import type { RouteSet } from './route-set.js';
import type { ScopePath } from './scope.js';
import { actionName, declareVerb } from './verbs.js';

export interface ResourcePaths {
  readonly collection: ScopePath;
  /** The collection's path with the member's name, for `newPostPath`. */
  readonly blank: ScopePath;
  readonly member: ScopePath;
}

// Routes are declared in this order. `new` comes before `show`, which would match "new" as an id.
const STANDARD = [
  { action: 'index', via: ['GET'], on: 'collection', name: '' },
  { action: 'create', via: ['POST'], on: 'collection', name: '' },
  { action: 'new', via: ['GET'], on: 'blank', name: 'new' },
  { action: 'edit', via: ['GET'], on: 'member', name: 'edit' },
  { action: 'show', via: ['GET'], on: 'member', name: '' },
  { action: 'update', via: ['PUT', 'PATCH'], on: 'member', name: '' },
  { action: 'delete', via: ['DELETE'], on: 'member', name: '' },
] as const;

export function chosenActions({ only, except }: ResourceOptions, single: boolean): string[] {
  const known = STANDARD.map(({ action }) => action).slice(single ? 1 : 0) as string[];
  const kept = listOf<string>(only ?? known).map(actionName);
  const dropped = listOf(except).map(actionName);
  const unknown = [...kept, ...dropped].find((action) => !known.includes(action));
  if (unknown !== undefined) throw unknownName('action', unknown, known);
  return known.filter((action) => kept.includes(action) && !dropped.includes(action));
}

export function checkActions(controller: FoundController, actions: readonly string[]): void {
  const present = actions.filter((action) => actionKey(controller, action) !== undefined);
  if (present.length === actions.length) return;
  const quote = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');
  const missing = actions.filter((action) => !present.includes(action));
  throw new OrionError(
    `There is no action ${quote(missing)} in ${titleOf(controller)}. ` +
      `Add the missing actions, or write only: [${quote(present)}].`,
  );
}

export function declareActions(
  routeSet: RouteSet,
  actions: readonly string[],
  paths: ResourcePaths,
  source: SourceLocation,
): void {
  for (const { action, via, on, name } of STANDARD) {
    if (!actions.includes(action)) continue;
    const path = name && routeSet.scope.pathNames[name];
    routeSet.within({ ...paths[on], nameFirst: true }, () =>
      declareVerb(routeSet, 'match', path, [{ action, via, helper: name || true }], source),
    );
  }
}
