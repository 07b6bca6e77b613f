import { isDeepStrictEqual } from 'node:util';
import { OrionError } from '../../base/orion-error.js';
import type { Security } from '../../route/openapi-hints.js';
import { describeRoute } from '../../route/route.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import type { DocumentedRoute } from './documented-routes.js';
import { distinct } from './fields.js';

type Schemes = Record<string, SecurityScheme>;

/** A client needs one scheme from each guard. With `undefined`, the document's default applies. */
export function securityOf({ route, guards, hints }: DocumentedRoute): Security | undefined {
  if (hints.security) return hints.security;
  const choices = guards.flatMap(({ security, optional }): Security[] => {
    if (!security) return [];
    return [[...Object.keys(security).map((name) => ({ [name]: [] })), ...(optional ? [{}] : [])]];
  });
  if (choices.length === 0) return route.isPublic ? [] : undefined;
  return choices.reduce((earlier, own) =>
    distinct(earlier.flatMap((entry) => own.map((more) => ({ ...entry, ...more })))),
  );
}

/** The schemes of the `securitySchemes` option and of the routes' guards. */
export function schemesOf(
  routes: readonly DocumentedRoute[],
  given: Readonly<Schemes> | undefined,
): Schemes | undefined {
  const found = new Map<string, { scheme: SecurityScheme; owner: string }>();
  const add = (schemes: Readonly<Schemes>, owner: string): void => {
    for (const [name, scheme] of Object.entries(schemes)) {
      const first = found.get(name) ?? { scheme, owner };
      found.set(name, first);
      if (isDeepStrictEqual(first.scheme, scheme)) continue;
      throw new OrionError(
        `The security scheme '${name}' differs between ${first.owner} and ${owner}. ` +
          'Make them the same, or give one of them another name.',
      );
    }
  };
  add(given ?? {}, 'the option securitySchemes');
  for (const { route, guards } of routes) {
    for (const { name, security } of guards) {
      if (security) add(security, `the guard '${name}' of ${describeRoute(route)}`);
    }
  }
  if (found.size === 0) return given;
  return Object.fromEntries([...found].map(([name, { scheme }]) => [name, scheme]));
}
