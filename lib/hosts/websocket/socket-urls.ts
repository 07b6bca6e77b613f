import { pathOf } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { allRoutesOf, type Internals } from '../../tools/internals.js';

const DEEPEST_MOUNT = 8;

/** How sure a router is, from the URL alone, that an upgrade is for it. */
export type UrlMatch = 'certain' | 'possible' | undefined;

/** The function leaves the routes in `except` out of account. */
export function socketUrlMatcher(
  internals: Internals,
): (url: string, except?: readonly CompiledRoute[]) => UrlMatch {
  const own = internals.matcher.compiledRoutes.filter(isSocketRoute);
  // Behind an unknown mount prefix, a route that starts with a param would claim every path.
  const anchored = allRoutesOf(internals).filter(
    (compiled) => isSocketRoute(compiled) && /^\/[^:*{]/.test(compiled.route.path),
  );
  return (url, except = []) => {
    const fits = (path: string) => (compiled: CompiledRoute) =>
      compiled.capture(path) && !except.includes(compiled);
    const path = pathOf(url);
    if (own.some(fits(path))) return 'certain';
    const segments = path.split('/').slice(1);
    const tails = segments
      .slice(0, DEEPEST_MOUNT + 1)
      .map((_, at) => `/${segments.slice(at).join('/')}`);
    return tails.some((tail) => anchored.some(fits(tail))) ? 'possible' : undefined;
  };
}

function isSocketRoute({ route }: CompiledRoute): boolean {
  return route.kind === 'websocket';
}
