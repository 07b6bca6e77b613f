import type { Layer, MatchResult, Router as KoaRouter } from '@koa/router';
import { candidatesIn } from './layer-index.js';
import { withPathAdvice } from './path-advice.js';

/** What is overridden. The real class's types differ by module format, and are left as they are. */
interface Overridden {
  stack: Layer[];
  match(path: string, method: string): MatchResult;
  register(...args: unknown[]): unknown;
  use(...args: unknown[]): unknown;
  prefix(path: string): unknown;
}

/** A subclass of one module format's `@koa/router`, which tests only the layers that may match. */
export function indexedRouter<Class extends Pick<typeof KoaRouter, 'url'>>(Base: Class): Class {
  class Router extends (Base as unknown as new () => Overridden) {
    override match(path: string, method: string): MatchResult {
      const verb = method.toUpperCase();
      const found: MatchResult = { path: [], pathAndMethod: [], route: false };
      for (const layer of candidatesIn(this.stack, path)) {
        if (!layer.match(path)) continue;
        found.path.push(layer);
        const isRoute = layer.methods.length > 0;
        if (isRoute && !layer.methods.includes(verb)) continue;
        found.pathAndMethod.push(layer);
        found.route ||= isRoute;
      }
      return found;
    }

    override register(...args: unknown[]): unknown {
      return withPathAdvice(() => super.register(...args));
    }

    override use(...args: unknown[]): unknown {
      return withPathAdvice(() => super.use(...args));
    }

    override prefix(path: string): unknown {
      return withPathAdvice(() => super.prefix(path));
    }
  }
  return Router as unknown as Class;
}
