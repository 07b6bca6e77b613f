import { checkHosts } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import type { RouteRequest } from '../matching/route-request.js';
import type { Constraints } from '../route/constraints/constraints.js';
import { type ErrorFormat, useScopeFormat } from '../route/error-format.js';
import { parsePattern, prefixRegExp } from '../route/pattern.js';

/** A router, scope or resource that has an `errorFormat`. */
export interface ErrorScope {
  readonly path: string;
  readonly constraints: Constraints;
  readonly format: ErrorFormat;
}

/** Makes the function that chooses the error format for a request, in case no route matches it. */
export function errorFormatChooser(
  scopes: readonly ErrorScope[],
  { compiledRoutes, rules: { sensitive } }: Matcher,
): ((request: RouteRequest) => void) | undefined {
  if (scopes.length === 0 && !compiledRoutes.some((it) => it.errorFormat)) return undefined;
  // Reversed, so that an inner scope wins over an outer scope with the same path.
  const prefixes = scopes
    .toReversed()
    .map((scope) => ({ ...scope, regexp: prefixRegExp(parsePattern(scope.path), sensitive) }));
  return (request) => {
    const { ctx, path, candidates, method } = request;
    if (candidates.length > 0) {
      const nearest = candidates.find((it) => it.methods.includes(method)) ?? candidates[0];
      const isOnHost = nearest && !checkHosts(nearest.route.constraints, request, {});
      if (isOnHost && nearest.errorFormat) useScopeFormat(ctx, nearest.errorFormat, 0);
    }
    for (const { regexp, constraints, format } of prefixes) {
      const prefix = regexp.exec(path)?.[0];
      if (prefix === undefined || checkHosts(constraints, request, {})) continue;
      useScopeFormat(ctx, format, path.length - prefix.length);
    }
  };
}
