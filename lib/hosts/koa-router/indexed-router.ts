import type { Layer, MatchResult, Router as KoaRouter } from '@koa/router';
import { candidatesIn } from './layer-index.js';
import { warnAboutTrailingSlash, withPathAdvice } from './path-advice.js';
import { removeMiddlewarePrefix, withMissedMiddleware } from './spellings.js';

/**
 * The members that the subclass uses. The real class's types differ between module formats, so they
 * are not used here.
 */
interface Overridden {
  stack: Layer[];
  opts: { prefix?: string };
  match(path: string, method: string): MatchResult;
  register(...args: unknown[]): unknown;
  use(...args: unknown[]): unknown;
  prefix(path: string): unknown;
}

/**
 * A subclass of one module format's `@koa/router`. It tests only the layers that may match, and
 * runs middleware for every spelling of a path that reaches a route.
 */
export function indexedRouter<Class extends Pick<typeof KoaRouter, 'url'>>(Base: Class): Class {
  class Router extends (Base as unknown as new () => Overridden) {
    override match(path: string, method: string): MatchResult {
      const verb = method.toUpperCase();
      const candidates = candidatesIn(this.stack, path);
      const found: MatchResult = { path: [], pathAndMethod: [], route: false };
      let hasMissedMiddleware = false;
      for (const layer of candidates) {
        const isRoute = layer.methods.length > 0;
        if (!layer.match(path)) {
          hasMissedMiddleware ||= !isRoute;
          continue;
        }
        found.path.push(layer);
        if (isRoute && !layer.methods.includes(verb)) continue;
        found.pathAndMethod.push(layer);
        found.route ||= isRoute;
      }
      if (!found.route || typeof path !== 'string') return found;
      // The index does not decode escapes, so it may have left middleware out.
      if (path.includes('%')) return withMissedMiddleware(found, this.stack, path);
      return hasMissedMiddleware ? withMissedMiddleware(found, candidates, path) : found;
    }

    override register(...args: unknown[]): unknown {
      return withPathAdvice(() => super.register(...args));
    }

    override use(...args: unknown[]): unknown {
      warnAboutTrailingSlash(args);
      return withPathAdvice(() => super.use(...args));
    }

    override prefix(path: string): unknown {
      removeMiddlewarePrefix(this.stack, this.opts.prefix);
      return withPathAdvice(() => super.prefix(path));
    }
  }
  return Router as unknown as Class;
}
