import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { respond, withBodyHandling, withChosenType } from '../handlers/response/respond.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { type KoaMiddleware, type Route, takesExtension } from '../route/route.js';

/** What runs a route's middleware and target. */
export interface Runner {
  run(compiled: CompiledRoute, ctx: Context, next: Next): unknown;
}

/**
 * Composes each route's middleware on its first request, so that a tracer has had time to wrap it.
 */
export class RouteRunner implements Runner {
  // Both arrays are indexed by `route.order`.
  private readonly stacks: (KoaMiddleware | undefined)[];
  /** The app's own function, where the stack holds nothing else. */
  private readonly handlers: (KoaMiddleware | undefined)[];

  constructor(
    count: number,
    private readonly stackFor: (route: Route) => KoaMiddleware[],
  ) {
    this.stacks = new Array<undefined>(count).fill(undefined);
    this.handlers = this.stacks.slice();
  }

  run(compiled: CompiledRoute, ctx: Context, next: Next): unknown {
    const handler = this.handlers[compiled.order];
    if (handler !== undefined) return respond(handler, ctx, next);
    return (this.stacks[compiled.order] ?? this.compose(compiled.route))(ctx, next);
  }

  private compose(route: Route): KoaMiddleware {
    const { order, target } = route;
    const stack = this.stackFor(route);
    if (stack[0] === target.run) this.handlers[order] = target.handler;
    const only = stack.length === 1 ? stack[0] : undefined;
    return (this.stacks[order] = only ?? withBodyHandling(compose(stack)));
  }
}

/** A route's middleware, and then its target. */
export function stackOf(route: Route): KoaMiddleware[] {
  const { middleware, target, kind } = route;
  const handler =
    kind === 'http' && takesExtension(route) ? withChosenType(target.run) : target.run;
  // OpenTelemetry wraps a function only in the first layer where it finds it. Each route gets its
  // own copy of its first middleware, so traces name the route even if a shared guard rejects the
  // request.
  return middleware.map(({ run }, at) => (at === 0 ? run.bind(undefined) : run)).concat(handler);
}
