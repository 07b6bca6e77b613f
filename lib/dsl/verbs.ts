import { METHODS } from 'node:http';
import { listOf, type OneOrMany } from '../base/objects.js';
import { checkKeys, OrionError, unknownName } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { camelCase } from '../base/strings.js';
import { CONSTRAINT_OPTIONS } from '../route/constraints/constraints.js';
import type { NamedMiddleware } from '../route/route.js';
import { addRoute, checkPath, type Declaration } from './add-route.js';
import { ANNOTATION_OPTIONS } from './annotations.js';
import { declareOn } from './member.js';
import { middlewareOf } from './middleware.js';
import type { RouteSet } from './route-set.js';
import { httpTarget, resolveTarget, socketTarget } from './targets.js';
import { type Arguments, readArguments } from './verb-arguments.js';

export const VERBS = [
  'get',
  'head',
  'post',
  'put',
  'patch',
  'delete',
  'options',
  'trace',
  'connect',
] as const;

export const SHARED_OPTIONS = [
  'helper',
  'signed',
  'defaults',
  ...CONSTRAINT_OPTIONS,
  ...ANNOTATION_OPTIONS,
];
const ROUTE_OPTIONS = ['to', 'controller', 'action', 'on', ...SHARED_OPTIONS];
const MATCH_OPTIONS = [...ROUTE_OPTIONS, 'via'];

const ONE_WORD = /^\/?([\p{L}_][\p{L}\d_-]*)\/?$/u;

export type Verb = (typeof VERBS)[number] | 'match' | 'ws' | 'root';

const METHODS_BY_VERB = new Map<Verb, readonly string[]>(
  VERBS.map((verb) => [verb, [verb.toUpperCase()]]),
);

/** Declares `verb(path, ...middleware, target, options?)`, in any of its forms. */
export function declareVerb(
  routeSet: RouteSet,
  verb: Verb,
  path: unknown,
  args: readonly unknown[],
  source: SourceLocation,
): void {
  checkPath(path);
  if (typeof args[0] === 'string' && args[0].startsWith('/') && !args[0].includes('#')) {
    throw new OrionError(`The path comes first. To name the route, write { helper: '${path}' }.`);
  }
  const given = readArguments(args);
  const { options } = given;
  checkKeys(options, verb === 'match' ? MATCH_OPTIONS : ROUTE_OPTIONS);
  declareOn(routeSet, options.on, () => addVerbRoute(routeSet, verb, path, given, source));
}

function addVerbRoute(
  routeSet: RouteSet,
  verb: Verb,
  path: string,
  { middleware, options }: Arguments,
  source: SourceLocation,
): void {
  const { resource } = routeSet.scope;
  const word = resource || options.to === undefined ? ONE_WORD.exec(path)?.[1] : undefined;
  const impliedAction =
    verb === 'match' && !(resource && word && !options.controller) ? 'match' : word;
  const target = resolveTarget(routeSet, options, impliedAction);
  addRoute(routeSet, {
    kind: verb === 'ws' ? 'websocket' : 'http',
    methods: verb === 'match' ? methodsOf(options.via) : (METHODS_BY_VERB.get(verb) ?? ['GET']),
    path,
    options,
    middleware: middlewareForAction(routeSet, target.action ?? word).concat(
      middlewareOf(middleware, routeSet.instances),
    ),
    ...(verb === 'root'
      ? rootHelper(routeSet)
      : { impliedHelper: resource && literalHelper(path) }),
    target: () => (verb === 'ws' ? socketTarget(target) : httpTarget(target)),
    source,
  });
}

function methodsOf(via: OneOrMany<string> | undefined): readonly string[] {
  const methods = [...new Set(listOf(via).map((method) => String(method).toUpperCase()))];
  if (via === undefined) return METHODS;
  // A copy of `METHODS` marks a route that names CONNECT. Only then does Orion listen for CONNECT.
  if (methods.includes('ALL')) return methods.includes('CONNECT') ? [...METHODS] : METHODS;
  if (methods.length === 0) throw new OrionError('via needs at least one method.');
  const unknown = methods.find((method) => !METHODS.includes(method));
  if (unknown !== undefined) throw unknownName('method', unknown, METHODS);
  return methods;
}

function literalHelper(path: string): string | undefined {
  return path !== '/' && /^[\p{L}\d_/-]+$/u.test(path) ? path : undefined;
}

function rootHelper({
  scope,
  settings,
}: RouteSet): Pick<Declaration, 'impliedHelper' | 'isProvisional'> {
  const isAtTop = (ignored: RegExp): boolean =>
    scope.path.replace(ignored, '') === settings.prefix.replace(ignored, '');
  if (isAtTop(/\//g) || scope.prefixes.length > 0) return { impliedHelper: 'root' };
  // Under an optional segment such as `{/:locale}`, the route gets `rootPath` unless a plain root
  // exists.
  return isAtTop(/\{.*?\}+|\//g) ? { impliedHelper: 'root', isProvisional: true } : {};
}

export function actionName(action: string): string {
  return action === 'destroy' ? 'delete' : camelCase(action);
}

function middlewareForAction(
  { scope }: RouteSet,
  action: string | undefined,
): readonly NamedMiddleware[] {
  if (scope.resource === undefined || action === undefined) return [];
  scope.resource.routedActions.add(actionName(action));
  return scope.resource.actionMiddleware.get(actionName(action)) ?? [];
}
