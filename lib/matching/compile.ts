import type { PathRules, Route } from '../route/route.js';
import { CompiledRoute } from './compiled-route.js';
import { Matcher } from './matcher.js';
import { RouteIndex } from './route-index.js';
import { findUnreachable } from './unreachable.js';

export interface Compiled {
  readonly matcher: Matcher;
  readonly warnings: readonly Error[];
}

/** Builds the index, and warns about each route that earlier routes make unreachable. */
export function compile(routes: readonly Route[], { sensitive, strict }: PathRules): Compiled {
  const rules = { sensitive, strict };

  const index = new RouteIndex(rules);
  const warnings: Error[] = [];
  const compiledRoutes = routes.map((route) => {
    const compiled = new CompiledRoute(route, rules);
    const unreachable = findUnreachable(compiled, index, rules);
    if (unreachable) warnings.push(unreachable);
    index.add(compiled);
    return compiled;
  });
  return { matcher: new Matcher(compiledRoutes, index, rules), warnings };
}
