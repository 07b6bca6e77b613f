import { responding } from '../handlers/respond.js';
import { checkStrings, Mistake } from '../base/orion-error.js';
import type { Step, Target } from '../route/route.js';
import { accepting, type SocketHandler } from '../hosts/websocket/accept-upgrade.js';
import { type Action, findAction } from './actions.js';
import { findController } from './controller-lookup.js';
import type { Draft } from './route-set.js';
import { stepOf } from './middleware.js';

export interface TargetOptions {
  readonly to?: unknown;
  readonly controller?: unknown;
  readonly action?: string | undefined;
}

/** A target with the name of its action, where it is one of the scope's controller. */
export interface Resolved extends Action {
  readonly action?: string;
}

export function resolveTarget(
  draft: Draft,
  options: TargetOptions,
  impliedAction?: string,
): Resolved {
  const { to, controller, action } = options;
  checkStrings({ action: action ?? undefined });
  if (to === undefined) return resolveAction(draft, controller, action ?? impliedAction);
  if (action !== undefined || (controller !== undefined && !isActionName(to))) {
    throw new Mistake('The route has two targets. Give a handler, or a controller and action.');
  }
  if (typeof to !== 'string') {
    const { name, run } = stepOf(to, 'A target');
    const label = name === 'to' ? '(anonymous)' : name;
    return { label, subject: to, call: (_, ...args) => run(...(args as Parameters<Step>)) };
  }
  if (isActionName(to)) return resolveAction(draft, controller, to);
  const [name, ...rest] = to.split('#');
  return resolveAction(draft, name || undefined, rest.join('#'));
}

function isActionName(to: unknown): boolean {
  return typeof to === 'string' && !to.includes('#');
}

function resolveAction(
  { scope, settings }: Draft,
  given: unknown,
  action: string | undefined,
): Resolved {
  const controller =
    given === undefined
      ? scope.controller?.()
      : findController(settings.controllers, scope.folder, given);
  if (controller === undefined || !action) {
    throw new Mistake("The route has no target. Give a function, or 'controller#action'.");
  }
  return { ...findAction(controller, action, settings.createController), action };
}

export function httpTarget({ label, subject, call, action }: Resolved): Target {
  const isBareFunction = action === undefined && typeof subject === 'function';
  const handler: Step = isBareFunction ? (subject as Step) : (ctx, next) => call(ctx, ctx, next);
  return { label, subject, handler, run: responding(handler) };
}

export function socketTarget({ label, subject, call }: Resolved): Target {
  const handler: SocketHandler = (socket, ctx) => call(ctx, socket, ctx);
  return { label, subject, run: accepting(subject, handler) };
}
