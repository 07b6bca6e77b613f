import { pluralize, singularize } from 'inflected';
import { constrain, MEDIA_OPTIONS } from '../route/constraints/constraints.js';
import { checkKeys, checkStrings, Mistake, unknown } from '../base/orion-error.js';
import type { Source } from '../base/source-location.js';
import { joinPaths, withoutTrailingSlash } from '../route/pattern.js';
import type { NamedStep } from '../route/route.js';
import type { ResourceOptions } from './options.js';
import { isPlainObject, listOf } from '../base/objects.js';
import { lazy } from '../base/memoize.js';
import { camelCase } from '../base/strings.js';
import { findController } from './controller-lookup.js';
import type { Draft } from './route-set.js';
import { isCallable, middlewareOf } from './middleware.js';
import {
  checkActions,
  chosenActions,
  declareActions,
  type ResourcePlaces,
} from './resource-actions.js';
import type { OpenResource, Place, Scope } from './scope.js';
import { actionName } from './verbs.js';

const SINGLE_OPTIONS = [
  'only',
  'except',
  'controller',
  'path',
  'singular',
  'shallow',
  'middleware',
  ...MEDIA_OPTIONS,
];
const PLURAL_OPTIONS = [...SINGLE_OPTIONS, 'idParam', 'idConstraint'];

export interface Resource {
  readonly name: string;
  /** `resource`, which has no id and no index. */
  readonly single: boolean;
  readonly options: ResourceOptions;
  readonly source: Source;
}

export function declareResource(draft: Draft, resource: Resource, block: () => void): void {
  const { name, single, options, source } = resource;
  if (typeof name !== 'string' || !/^[\p{L}\p{N}_-]+$/u.test(name)) {
    throw new Mistake(
      "A resource's name is one word, such as 'line_items'. For its URL, use path.",
    );
  }
  checkKeys(options, single ? SINGLE_OPTIONS : PLURAL_OPTIONS);
  checkStrings({ path: options.path, singular: options.singular, idParam: options.idParam });
  const { scope, settings } = draft;
  const actions = chosenActions(options, single);
  const shallow = options.shallow ?? scope.shallow;
  const singular = options.singular ?? (single ? name : singularize(name));
  const id = options.idParam ?? camelCase(singular, 'id');
  const places = single
    ? singlePlaces(scope, resource, singular)
    : pluralPlaces(scope, resource, singular, id, shallow);
  const controller = lazy(() => {
    const { controller: given = name } = options;
    const named = typeof options.controller === 'string';
    const alternatives = named ? [] : [single ? pluralize(name) : name];
    return findController(settings.controllers, scope.folder, given, ...alternatives);
  });
  if (actions.length > 0) checkActions(controller(), actions);

  const { everywhere, byAction } = readMiddleware(options.middleware);
  const open: OpenResource = {
    collection: places.collection,
    actionMiddleware: byAction,
    routedActions: new Set(),
  };
  const idRule = options.idConstraint && { constraints: { [id]: options.idConstraint } };
  const inside: Partial<Scope> = {
    ...places.member,
    nameFirst: single,
    shallow,
    resource: open,
    controller,
    constraints: constrain(scope.constraints, { ...options, ...idRule }),
    middleware: [...scope.middleware, ...everywhere],
  };
  draft.within(inside, () => {
    block();
    declareActions(draft, actions, places, source);
  });

  const idle = [...byAction.keys()].find((action) => !open.routedActions.has(action));
  if (idle !== undefined) throw unknown('action for middleware', idle, [...open.routedActions]);
}

export function openMember(draft: Draft, work: () => void): void {
  openResource(draft);
  draft.within({ nameFirst: true }, work);
}

export function openCollection(draft: Draft, work: () => void): void {
  draft.within({ ...openResource(draft).collection, nameFirst: true }, work);
}

function openResource({ scope }: Draft): OpenResource {
  if (scope.resource) return scope.resource;
  throw new Mistake('This belongs in the block of resources() or resource().');
}

function singlePlaces(scope: Scope, { name, options }: Resource, singular: string): ResourcePlaces {
  const place = under(scope, options.path ?? name, singular);
  return { collection: place, blank: place, member: place };
}

function pluralPlaces(
  scope: Scope,
  { name, options }: Resource,
  singular: string,
  id: string,
  shallow: boolean,
): ResourcePlaces {
  if (!/^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u.test(id)) {
    throw new Mistake(`'${id}' cannot be a param's name. Write one such as idParam: 'slug'.`);
  }
  const path = options.path ?? name;
  return {
    collection: under(scope, path, singular === name ? `${name}_index` : name),
    blank: under(scope, path, singular),
    member: under(shallow ? scope.outsideResources : scope, `${path}/:${id}`, singular),
  };
}

function under({ path, basePath, prefixes }: Place, tail: string, word: string): Place {
  return {
    path: withoutTrailingSlash(joinPaths(path, tail)),
    basePath,
    prefixes: [...prefixes, word],
  };
}

function readMiddleware(given: unknown): {
  everywhere: NamedStep[];
  byAction: Map<string, NamedStep[]>;
} {
  const byAction = new Map<string, NamedStep[]>();
  if (!isPlainObject(given) || isCallable(given)) {
    return { everywhere: middlewareOf(listOf(given)), byAction };
  }
  for (const [key, list] of Object.entries(given)) {
    const action = actionName(key);
    byAction.set(action, [...(byAction.get(action) ?? []), ...middlewareOf([list])]);
  }
  return { everywhere: [], byAction };
}
