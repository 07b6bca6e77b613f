import { isPlainObject, listOf } from '../base/objects.js';
import { checkKeys, checkStrings, OrionError, unknownName, warning } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { camelCase, isIdentifier } from '../base/strings.js';
import { constrain } from '../route/constraints/constraints.js';
import { joinPaths, parsePattern, withoutTrailingSlash } from '../route/pattern.js';
import type { NamedMiddleware } from '../route/route.js';
import { BLOCK_OPTIONS, checkConstrained, inheritedOptions } from './block-options.js';
import { controllerFinder } from './controller-lookup.js';
import { inflector } from './inflection.js';
import { type Instances, isCallable, middlewareOf } from './middleware.js';
import type { ResourceOptions } from './options.js';
import {
  checkActions,
  chosenActions,
  declareActions,
  type ResourcePaths,
} from './resource-actions.js';
import type { RouteSet } from './route-set.js';
import type { OpenResource, Scope, ScopePath } from './scope.js';
import { actionName } from './verbs.js';

const SINGLE_OPTIONS = [
  'only',
  'except',
  'controller',
  'path',
  'singular',
  'shallow',
  'middleware',
  'helper',
  ...BLOCK_OPTIONS,
];
const PLURAL_OPTIONS = [...SINGLE_OPTIONS, 'idParam', 'idConstraint', 'memberMiddleware'];

export interface Resource {
  readonly name: string;
  /** Whether this is a singular resource, which has no id and no `index` action. */
  readonly single: boolean;
  readonly options: ResourceOptions;
  readonly source: SourceLocation;
}

export function declareResource(routeSet: RouteSet, resource: Resource, block: () => void): void {
  const { name, single, options, source } = resource;
  if (typeof name !== 'string' || !/^[\p{L}\p{N}_-]+$/u.test(name)) {
    throw new OrionError(
      "A resource's name is one word, such as 'line_items'. For its URL, use path.",
    );
  }
  checkKeys(options, single ? SINGLE_OPTIONS : PLURAL_OPTIONS);
  const { path, singular, idParam, helper } = options;
  checkStrings({
    path: path ?? undefined,
    singular: singular ?? undefined,
    idParam: idParam ?? undefined,
    helper,
  });
  const { scope, settings, routes } = routeSet;
  const inherited = inheritedOptions(scope, options);
  const actions = chosenActions(options, single);
  const shallow = options.shallow ?? scope.shallow;
  const id = idParam ?? camelCase(singular ?? inflector().singularize(name), 'id');
  const paths = single ? singlePaths(scope, resource) : pluralPaths(scope, resource, id, shallow);
  const alternatives =
    typeof options.controller === 'string' ? [] : [single ? inflector().pluralize(name) : name];
  const { controller: given = name } = options;
  const controller = controllerFinder(settings.controllers, given, ...alternatives);
  if (actions.length > 0) checkActions(controller(inherited.folder), actions);

  const { everywhere, byAction } = readMiddleware(options.middleware, routeSet.instances);
  const onMembers = middlewareOf(listOf(options.memberMiddleware), routeSet.instances);
  // `memberMiddleware` finds its routes by the id's name, and must not check another record's id.
  if (
    (!single && scope.middleware.some(({ forParam }) => forParam === id)) ||
    (onMembers.length > 0 && parsePattern(paths.collection.path).params.includes(id))
  ) {
    throw new OrionError(
      `memberMiddleware cannot tell this resource's :${id} from the outer :${id}. Choose another idParam.`,
    );
  }
  const open: OpenResource = {
    collection: paths.collection,
    actionMiddleware: byAction,
    routedActions: new Set(),
  };
  const idRule = options.idConstraint ? { constraints: { [id]: options.idConstraint } } : {};
  const inside: Partial<Scope> = {
    ...paths.member,
    ...inherited,
    nameFirst: single,
    shallow,
    resource: open,
    controller,
    constraints: constrain(inherited.constraints, idRule),
    middleware: [
      ...scope.middleware,
      ...everywhere,
      ...onMembers.map((it) => ({ ...it, forParam: id })),
    ],
  };
  routeSet.addErrorScope(options, { ...paths.collection, ...inherited });
  const routesBefore = routes.length;
  routeSet.within(inside, () => {
    block();
    declareActions(routeSet, actions, paths, source);
  });
  checkConstrained(options, routes.slice(routesBefore), ...(single ? [] : [id]));

  warnOfMetaByAction(routeSet, resource, actions);

  const unrouted = [...byAction.keys()].find((action) => !open.routedActions.has(action));
  if (unrouted !== undefined) {
    throw unknownName('action for middleware', unrouted, [...open.routedActions]);
  }
}

/**
 * `middleware` can be given by action, but `meta` cannot. A role written that way has no effect.
 */
function warnOfMetaByAction(
  { warnings }: RouteSet,
  { options, source }: Resource,
  actions: readonly string[],
): void {
  const entries = Object.entries(options.meta ?? {});
  const [key] =
    entries.find(([name, value]) => actions.includes(actionName(name)) && isPlainObject(value)) ??
    [];
  if (key === undefined) return;
  const hint = 'It applies to every action. Declare the resource once for each meta, with only.';
  warnings.push(warning(`meta at ${source.toString()} has the action '${key}' as a key. ${hint}`));
}

function singlePaths(scope: Scope, { name, options }: Resource): ResourcePaths {
  const scopePath = under(scope, options.path ?? name, options.helper ?? options.singular ?? name);
  return { collection: scopePath, blank: scopePath, member: scopePath };
}

function pluralPaths(
  scope: Scope,
  { name, options }: Resource,
  id: string,
  shallow: boolean,
): ResourcePaths {
  if (!isIdentifier(id)) {
    throw new OrionError(`'${id}' cannot be a param's name. Write one such as idParam: 'slug'.`);
  }
  const path = options.path ?? name;
  const plural = options.helper ?? name;
  const singular = options.singular ?? inflector().singularize(plural);
  return {
    collection: under(scope, path, singular === plural ? `${plural}_index` : plural),
    blank: under(scope, path, singular),
    member: under(shallow ? scope.outsideResources : scope, `${path}/:${id}`, singular),
  };
}

function under({ path, basePath, prefixes }: ScopePath, tail: string, word: string): ScopePath {
  return {
    path: withoutTrailingSlash(joinPaths(path, tail)),
    basePath,
    prefixes: [...prefixes, word],
  };
}

function readMiddleware(
  given: unknown,
  instances: Instances,
): {
  everywhere: NamedMiddleware[];
  byAction: Map<string, NamedMiddleware[]>;
} {
  const byAction = new Map<string, NamedMiddleware[]>();
  if (!isPlainObject(given) || isCallable(given)) {
    return { everywhere: middlewareOf(listOf(given), instances), byAction };
  }
  for (const [key, list] of Object.entries(given)) {
    const action = actionName(key);
    byAction.set(action, [...(byAction.get(action) ?? []), ...middlewareOf([list], instances)]);
  }
  return { everywhere: [], byAction };
}
