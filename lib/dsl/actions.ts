import type { Context } from 'koa';
import { hasMethod } from '../base/objects.js';
import { didYouMean, OrionError } from '../base/orion-error.js';
import { camelCase } from '../base/strings.js';
import { Controller, TEMPLATE } from '../handlers/controller.js';
import type { KoaMiddleware } from '../route/route.js';
import type { FoundController } from './controller-lookup.js';

export type ControllerClass = new (...args: never[]) => object;
export type CreateController = (Class: ControllerClass, ctx: Context) => object;

/** A controller's action, ready to call. */
export interface Action {
  readonly label: string;
  readonly subject: unknown;
  readonly call: (ctx: Context, ...args: unknown[]) => unknown;
}

const SYNONYMS = new Map([
  ['delete', 'destroy'],
  ['destroy', 'delete'],
]);

export const construct: CreateController = (Class, ctx) => new Class(ctx as never);

/** The controller's own spelling of an action's name, or `undefined` if it has no such action. */
export function actionKey({ subject }: FoundController, action: string): string | undefined {
  const spellings = [action, camelCase(action), action.replaceAll('-', '_'), SYNONYMS.get(action)];
  const actions = actionsOf(subject);
  return spellings.find((key) => key !== undefined && actions.has(key));
}

export function findAction(
  controller: FoundController,
  action: string,
  create: CreateController,
): Action {
  const { name, subject } = controller;
  const key = actionKey(controller, action);
  if (key === undefined) {
    const hint = didYouMean(action, actionsOf(subject)) || ' Add it, or route to another action.';
    throw new OrionError(`Unknown action '${action}' in ${titleOf(controller)}.${hint}`);
  }
  const label = `${name}#${key}`;
  if (typeof subject !== 'function') {
    const handler: unknown = Reflect.get(subject, key);
    const call: Action['call'] = hasMethod(handler, 'call')
      ? (_, ...args) => handler.call(...args)
      : (_, ...args) =>
          (handler as KoaMiddleware).apply(subject, args as Parameters<KoaMiddleware>);
    return { label, subject: handler, call };
  }
  const template = [name, key];
  return {
    label,
    subject: undefined,
    call(ctx, ...args) {
      ctx[TEMPLATE] = template;
      const instance = create(subject as ControllerClass, ctx) as Record<string, unknown>;
      const method = instance[key];
      if (typeof method === 'function') return method.apply(instance, args) as unknown;
      if (hasMethod(method, 'call')) return method.call(...args);
      throw new TypeError(`The controller made for ${label} has no method '${key}'.`);
    },
  };
}

export function titleOf({ name, subject }: FoundController): string {
  return (typeof subject === 'function' && subject.name) || (name ? `'${name}'` : 'the controller');
}

const knownActions = new WeakMap<object, ReadonlySet<string>>();

export function actionsOf(subject: object): ReadonlySet<string> {
  let actions = knownActions.get(subject);
  if (actions === undefined) {
    const isClass = typeof subject === 'function';
    const prototypes = prototypeChain(
      isClass ? (subject.prototype as object | undefined) : subject,
    );
    const methods = prototypes.flatMap((prototype) => methodsOf(prototype, isClass));
    actions = new Set([...methods, ...(isClass ? prototypes.flatMap(fieldsOf) : [])]);
    knownActions.set(subject, actions);
  }
  return actions;
}

/** The prototype chain, without `Controller.prototype` and `Object.prototype`. */
function prototypeChain(start: object | null | undefined): object[] {
  if (!start || start === Controller.prototype || Object.hasOwn(start, 'hasOwnProperty')) return [];
  return [start, ...prototypeChain(Object.getPrototypeOf(start) as object | null)];
}

function methodsOf(prototype: object, isClass: boolean): string[] {
  return Object.getOwnPropertyNames(prototype).filter((key) => {
    // A class's getters need an instance, so they are skipped. A compiled module's exports are
    // getters too, and must be read.
    const value: unknown = isClass
      ? Object.getOwnPropertyDescriptor(prototype, key)?.value
      : Reflect.get(prototype, key);
    return key !== 'constructor' && (typeof value === 'function' || hasMethod(value, 'call'));
  });
}

// `show = …`, `this.show = …`, or a compiler's `define(this, 'show', …)`.
const FIELD = /(?:[{};\n]\s*|this\.)([\w$]+)\s*=(?![=>])|\(this,\s*["']([\w$]+)["']/g;

/** Class fields exist only on instances, so their names are read from the class's source text. */
function fieldsOf(prototype: object): string[] {
  return [...String(prototype.constructor).matchAll(FIELD)].map(
    ([, own, defined]) => own ?? defined ?? '',
  );
}
