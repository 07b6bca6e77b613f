import { warning } from '../base/orion-error.js';
import { describeRoute, type PathRules } from '../route/route.js';
import { type CompiledRoute, guards } from './compiled-route.js';
import { hostNamesOf, type RouteIndex } from './route-index.js';
import { shadows } from './shadowing.js';

// A normalized literal never contains a space, so in the index this matches only params.
const ANY_VALUE = ' ';

/**
 * Returns a warning if earlier routes match every request that this route could match. It warns
 * only when it can prove this, so it misses some unreachable routes but never reports a reachable
 * route.
 */
export function findUnreachable(
  compiled: CompiledRoute,
  index: RouteIndex,
  rules: PathRules,
): Error | undefined {
  const { route } = compiled;
  if (route.constraints.offers?.length === 0) {
    return warning(
      `${describeRoute(route)} is unreachable: it accepts no type that its scope does.`,
    );
  }
  const shadowingRoutes: CompiledRoute[] = [];
  for (const segments of route.pattern.variants) {
    const sample = `/${segments.map((it) => (it.kind === 'literal' ? it.text : ANY_VALUE)).join('/')}`;
    const earlier = index.find(sample, hostNamesOf(route));
    for (const method of compiled.methods) {
      const shadowing = earlier.find(
        (it) => comesFirst(it, compiled, method) && shadows(it, compiled, segments, rules),
      );
      if (shadowing === undefined) return undefined;
      if (!shadowingRoutes.includes(shadowing)) shadowingRoutes.push(shadowing);
    }
  }
  const names = shadowingRoutes.map((shadowing) => describeRoute(shadowing.route)).join(' and ');
  return warning(
    `${describeRoute(route)} is unreachable: it is hidden by ${names}. Move it up, or remove it.`,
  );
}

function comesFirst(earlier: CompiledRoute, later: CompiledRoute, method: string): boolean {
  return earlier.methods.includes(method) || guards(earlier, later);
}
