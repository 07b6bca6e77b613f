import type { Context } from 'koa';
import compose from 'koa-compose';
import { hasMethod, isClass } from '../../base/objects.js';
import type { KoaMiddleware, NamedMiddleware } from '../../route/route.js';
import { toMiddleware } from '../middleware.js';
import { hasStatus, isTakenOver } from '../response/response-state.js';

/** Makes the `endpoint` or `channel` function. Its `use` returns a copy with more middleware. */
export function factoryOf<Definition>(
  load: () => (definition: Definition, middleware: readonly NamedMiddleware[]) => object,
  middleware: readonly NamedMiddleware[] = [],
): unknown {
  const use = (...more: unknown[]): unknown =>
    factoryOf(load, [...middleware, ...more.flat().map(toNamed)]);
  return Object.assign((definition: Definition) => load()(definition, middleware), { use });
}

function toNamed(given: unknown): NamedMiddleware {
  const isCallableClass = isClass(given) && hasMethod(given.prototype, 'call');
  return toMiddleware(isCallableClass ? new given() : given, 'Middleware');
}

export function withMiddleware(
  middleware: readonly NamedMiddleware[],
  last: KoaMiddleware,
): KoaMiddleware {
  if (middleware.length === 0) return last;
  const run = compose<Context>([...middleware.map((it) => it.run), last]);
  return async (ctx, next) => {
    await run(ctx, next);
    // Middleware that stops without responding gives 404, as on a route, and not an empty success.
    if (!hasStatus(ctx) && !isTakenOver(ctx)) ctx.status = 404;
  };
}
