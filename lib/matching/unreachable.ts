import { warning } from '../base/orion-error.js';
import { describeRoute, type PathRules } from '../route/route.js';
import { type CompiledRoute, guards } from './compiled-route.js';
import { hostNamesOf, type RouteIndex } from './route-index.js';
import { shadows } from './shadowing.js';

// Can never be a canonical literal, so in the index it follows params alone.
const ANY_VALUE = ' ';

/**
 * Warns if the routes already in the index answer every request that this one could. Each step is
 * a proof, so some hidden routes go unreported, and no reachable one is reported.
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
  const hiders: CompiledRoute[] = [];
  for (const segments of route.pattern.variants) {
    const sample = `/${segments.map((it) => (it.kind === 'literal' ? it.text : ANY_VALUE)).join('/')}`;
    const earlier = index.find(sample, hostNamesOf(route));
    for (const method of compiled.methods) {
      const hider = earlier.find(
        (it) => comesFirst(it, compiled, method) && shadows(it, compiled, segments, rules),
      );
      if (hider === undefined) return undefined;
      if (!hiders.includes(hider)) hiders.push(hider);
    }
  }
  const names = hiders.map((hider) => describeRoute(hider.route)).join(' and ');
  return warning(
    `${describeRoute(route)} is unreachable: it is hidden by ${names}. Move it up, or remove it.`,
  );
}

function comesFirst(earlier: CompiledRoute, later: CompiledRoute, method: string): boolean {
  return earlier.methods.includes(method) || guards(earlier, later);
}
