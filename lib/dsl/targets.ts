import { checkStrings, OrionError } from '../base/orion-error.js';
import { descriptionOf } from '../handlers/endpoint/description.js';
import { withMiddleware } from '../handlers/endpoint/middleware.js';
import { toMiddleware } from '../handlers/middleware.js';
import { withResponse } from '../handlers/response/respond.js';
import { acceptUpgrade, type SocketHandler } from '../hosts/websocket/accept-upgrade.js';
import type { KoaMiddleware, Target } from '../route/route.js';
import { type Action, findAction } from './actions.js';
import { findController } from './controller-lookup.js';
import type { RouteSet } from './route-set.js';

export interface TargetOptions {
  readonly to?: unknown;
  readonly controller?: unknown;
  readonly action?: string | undefined;
}

/** A route's handler. `action` is set if the handler is a controller's action. */
export interface Resolved extends Action {
  readonly action?: string;
}

export function resolveTarget(
  routeSet: RouteSet,
  options: TargetOptions,
  impliedAction?: string,
): Resolved {
  const { to, controller, action } = options;
  checkStrings({ action: action ?? undefined });
  if (to === undefined) return resolveAction(routeSet, controller, action ?? impliedAction);
  if (action !== undefined || (controller !== undefined && !isActionName(to))) {
    throw new OrionError('The route has two targets. Give a handler, or a controller and action.');
  }
  if (typeof to !== 'string') {
    const subject = routeSet.instances.of(to, 'call');
    const { name, run } = toMiddleware(subject, 'A target');
    const label = name === 'to' ? '(anonymous)' : name;
    return {
      label,
      subject,
      call: (_, ...args) => run(...(args as Parameters<KoaMiddleware>)),
    };
  }
  if (isActionName(to)) return resolveAction(routeSet, controller, to);
  const [name, ...rest] = to.split('#');
  return resolveAction(routeSet, name || undefined, rest.join('#'));
}

function isActionName(to: unknown): boolean {
  return typeof to === 'string' && !to.includes('#');
}

function resolveAction(
  { scope, settings }: RouteSet,
  given: unknown,
  action: string | undefined,
): Resolved {
  const controller =
    given === undefined
      ? scope.controller?.(scope.folder)
      : findController(settings.controllers, scope.folder, given);
  if (controller === undefined || !action) {
    throw new OrionError("The route has no target. Give a function, or 'controller#action'.");
  }
  return { ...findAction(controller, action, settings.createController), action };
}

export function httpTarget({ label, subject, call, action }: Resolved): Target {
  const isBareFunction = action === undefined && typeof subject === 'function';
  const handler: KoaMiddleware = isBareFunction
    ? (subject as KoaMiddleware)
    : (descriptionOf(subject)?.handler ?? ((ctx, next) => call(ctx, ctx, next)));
  return {
    label,
    subject,
    handler,
    run: withResponse(handler),
    middleware: descriptionOf(subject)?.middleware,
  };
}

export function socketTarget({ label, subject, call }: Resolved): Target {
  const handler: SocketHandler = (socket, ctx) => call(ctx, socket, ctx);
  const middleware = descriptionOf(subject)?.middleware ?? [];
  const run = withMiddleware(middleware, acceptUpgrade(subject, handler));
  return { label, subject, run, middleware };
}
