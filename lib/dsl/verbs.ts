import { METHODS } from 'node:http';
import { CONSTRAINT_OPTIONS } from '../constraints/constraints.js';
import { checkKeys, Mistake, unknown } from '../mistakes/mistake.js';
import type { Source } from '../mistakes/source.js';
import type { NamedStep } from '../route/route.js';
import { isPlainObject, listOf, type OneOrMany } from '../values/kinds.js';
import { camelCase, interned } from '../values/words.js';
import { addRoute, checkPath, type SharedOptions } from './add-route.js';
import type { Draft } from './draft.js';
import { isCallable, middlewareOf } from './middleware.js';
import { httpTarget, resolveTarget, socketTarget, type TargetOptions } from './targets.js';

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

export const SHARED_OPTIONS = ['helper', 'defaults', ...CONSTRAINT_OPTIONS];
const ROUTE_OPTIONS = ['to', 'controller', 'action', ...SHARED_OPTIONS];
const MATCH_OPTIONS = [...ROUTE_OPTIONS, 'via'];

export type Verb = (typeof VERBS)[number] | 'match' | 'ws' | 'root';

interface Options extends SharedOptions, TargetOptions {
  readonly via?: OneOrMany<string>;
}

const METHODS_BY_VERB = new Map<Verb, readonly string[]>(
  VERBS.map((verb) => [verb, [interned(verb.toUpperCase())]]),
);

/** Declares `verb(path, ...middleware, target, options?)`, in any of its forms. */
export function declareVerb(
  draft: Draft,
  verb: Verb,
  path: unknown,
  args: readonly unknown[],
  source: Source,
): void {
  checkPath(path);
  const { middleware, options } = readArguments(args);
  checkKeys(options, verb === 'match' ? MATCH_OPTIONS : ROUTE_OPTIONS);
  const { resource } = draft.scope;
  const word = /^\/?([\p{L}_][\p{L}\d_-]*)\/?$/u.exec(path)?.[1];
  const impliedAction =
    verb === 'match' && !(resource && word && !options.controller) ? 'match' : word;
  const target = resolveTarget(draft, options, impliedAction);
  addRoute(draft, {
    kind: verb === 'ws' ? 'websocket' : 'http',
    methods: verb === 'match' ? methodsOf(options.via) : (METHODS_BY_VERB.get(verb) ?? ['GET']),
    path,
    options,
    middleware: middlewareForAction(draft, target.action ?? word).concat(middleware),
    impliedHelper:
      verb === 'root'
        ? rootHelper(draft)
        : resource && /^[\p{L}\d_/-]+$/u.test(path) && path !== '/'
          ? path
          : undefined,
    target: () => (verb === 'ws' ? socketTarget(target) : httpTarget(target)),
    source,
  });
}

function readArguments(args: readonly unknown[]): { middleware: NamedStep[]; options: Options } {
  const stack = args.some(Array.isArray) ? args.flat() : args.slice();
  if (stack.length > 1 && stack.at(-1) === undefined) stack.pop();
  const options: Options = {};
  // Twice, for `{ controller, action }` followed by options.
  for (let taken = 0; taken < 2 && isOptions(stack.at(-1)); taken++)
    Object.assign(options, stack.pop());
  const hasTarget = options.to ?? options.action ?? options.controller;
  if (stack.length > 0 && (hasTarget === undefined || typeof stack.at(-1) === 'string')) {
    const to = stack.pop();
    if (to === undefined)
      throw new Mistake('The target is undefined. Is its import spelled right?');
    if (options.to !== undefined) throw new Mistake("The route has two targets. Drop 'to'.");
    Object.assign(options, { to });
  }
  return { middleware: middlewareOf(stack), options };
}

function isOptions(value: unknown): boolean {
  return isPlainObject(value) && !isCallable(value);
}

function methodsOf(via: OneOrMany<string> | undefined): readonly string[] {
  const methods = [...new Set(listOf(via).map((method) => interned(String(method).toUpperCase())))];
  if (via === undefined || methods.includes('ALL')) return METHODS;
  if (methods.length === 0) throw new Mistake('via needs at least one method.');
  const stray = methods.find((method) => !METHODS.includes(method));
  if (stray !== undefined) throw unknown('method', stray, METHODS);
  return methods;
}

function rootHelper({ scope, settings }: Draft): string | undefined {
  const atTop = scope.path.replaceAll('/', '') === settings.prefix.replaceAll('/', '');
  return atTop || scope.prefixes.length > 0 ? 'root' : undefined;
}

export function actionName(action: string): string {
  return action === 'destroy' ? 'delete' : camelCase(action);
}

function middlewareForAction({ scope }: Draft, action: string | undefined): readonly NamedStep[] {
  if (scope.resource === undefined || action === undefined) return [];
  scope.resource.routedActions.add(actionName(action));
  return scope.resource.actionMiddleware.get(actionName(action)) ?? [];
}
