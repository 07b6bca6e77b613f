import { inspect } from 'node:util';
import type { Context } from 'koa';
import compose from 'koa-compose';
import { hasMethod, isClass } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import type { KoaMiddleware, NamedMiddleware } from '../../route/route.js';
import { hasStatus, isTakenOver } from '../response-state.js';

/** What was given to `endpoint.use`, as a function with a name. */
export function toNamed(given: unknown): NamedMiddleware {
  if (isClass(given)) {
    if (hasMethod(given.prototype, 'call')) return toNamed(new given());
    throw new OrionError(`${given.name} is a class. Give it call(ctx, next).`);
  }
  if (hasMethod(given, 'call')) {
    const owner = given.constructor?.name ?? 'Object';
    return { name: owner === 'Object' ? '(object)' : owner, run: (...args) => given.call(...args) };
  }
  if (typeof given === 'function' && given.length <= 2) {
    return { name: given.name || '(anonymous)', run: given as KoaMiddleware };
  }
  throw new OrionError(
    typeof given === 'function'
      ? 'Middleware takes (ctx, next). If this one is for Express, wrap it in fromExpress().'
      : `endpoint.use takes Koa middleware. Got ${inspect(given, { depth: 0 })}.`,
  );
}

export function behind(middleware: readonly NamedMiddleware[], last: KoaMiddleware): KoaMiddleware {
  if (middleware.length === 0) return last;
  const run = compose<Context>([...middleware.map((it) => it.run), last]);
  return async (ctx, next) => {
    await run(ctx, next);
    // As after a route's middleware. A guard that says nothing must not pass for an empty success.
    if (!hasStatus(ctx) && !isTakenOver(ctx)) ctx.status = 404;
  };
}
