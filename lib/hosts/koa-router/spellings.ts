import type { Layer, MatchResult } from '@koa/router';
import { pathToRegexp } from 'path-to-regexp';

// What `@koa/router` appends to a prefix for a `use()` that has no path.
const ANY_REST = /(?:\(\?:\\\/\|\$\)|\{\/\*rest\})$/;
// Escapes of the characters that a path can also hold as they are.
const OPTIONAL_ESCAPE = /%(?:2[146-9a-e]|3[\dabd]|[46][\da-f]|5[\daf]|7[\dae])/gi;

interface Patterns {
  readonly sensitive: RegExp;
  readonly insensitive: RegExp;
}

const patterns = new WeakMap<RegExp, Patterns>();

/**
 * `@koa/router` matches middleware separately from routes and by stricter rules, so `/ADMIN/users`
 * can reach a route and bypass its guard. This adds each middleware layer that matches another
 * spelling of the path, if a matched route accepts that spelling too.
 */
export function withMissedMiddleware(
  found: MatchResult,
  layers: readonly Layer[],
  path: string,
): MatchResult {
  const routes = found.pathAndMethod.filter(({ methods }) => methods.length > 0);
  const result: MatchResult = { path: [], pathAndMethod: [], route: found.route };
  for (const layer of layers) {
    if (found.path.includes(layer)) {
      result.path.push(layer);
      if (found.pathAndMethod.includes(layer)) result.pathAndMethod.push(layer);
    } else if (layer.methods.length === 0) {
      const standIn = standInFor(layer, routes, path);
      if (standIn === undefined) continue;
      result.path.push(layer);
      result.pathAndMethod.push(standIn);
    }
  }
  return result;
}

/** A layer that runs the middleware with the params of the spelling that it covers, if there is one. */
function standInFor(middleware: Layer, routes: readonly Layer[], path: string): Layer | undefined {
  // The app has replaced the way in which this layer matches.
  if (Object.hasOwn(middleware, 'match')) return undefined;
  const { sensitive, insensitive } = patternsOf(middleware);
  for (const spelling of spellingsOf(path)) {
    if (!insensitive.test(spelling) && !sensitive.test(spelling)) continue;
    const regexp = sensitive.test(spelling) ? sensitive : insensitive;
    const takes = (route: Layer): boolean =>
      (regexp === sensitive || route.regexp.ignoreCase) && route.match(spelling);
    if (!routes.some(takes)) continue;
    const captures = (): string[] =>
      middleware.opts.ignoreCaptures ? [] : (regexp.exec(spelling)?.slice(1) ?? []);
    return Object.assign(Object.create(middleware) as Layer, { captures });
  }
  return undefined;
}

/**
 * The path with and without optional escapes, with upper-case escapes, and with and without a
 * trailing slash.
 */
function spellingsOf(path: string): string[] {
  const plain = path.replace(OPTIONAL_ESCAPE, decodeURIComponent);
  const paths = [
    ...new Set([path, plain, plain.replace(/%[\da-f]{2}/gi, (it) => it.toUpperCase())]),
  ];
  return [...paths, ...paths.map((it) => (it.endsWith('/') ? it.slice(0, -1) : `${it}/`))];
}

function patternsOf(middleware: Layer): Patterns {
  let known = patterns.get(middleware.regexp);
  if (known === undefined) {
    const { source, flags } = prefixPattern(middleware) ?? middleware.regexp;
    const stateless = flags.replace(/[gy]/g, '');
    known = {
      sensitive: new RegExp(source, stateless),
      insensitive: new RegExp(source, `${stateless.replace('i', '')}i`),
    };
    patterns.set(middleware.regexp, known);
  }
  return known;
}

/** The prefix of a `use()` without a path, read as routes read it. `@koa/router` reads it as a RegExp. */
function prefixPattern({ path, opts }: Layer): RegExp | undefined {
  if (typeof path !== 'string' || !ANY_REST.test(path)) return undefined;
  if (!opts.pathAsRegExp && !opts.ignoreCaptures && !opts.ignoreWildcardParameter) return undefined;
  const written = path.replace(ANY_REST, '');
  // With the prefix `/admin/`, the router's own routes are written without a leading slash.
  const prefix = opts.prefix?.endsWith('/') ? written.replace(/\/$/, '') : written;
  try {
    return pathToRegexp(prefix, { end: false, sensitive: opts.sensitive === true }).regexp;
  } catch {
    // No route can have this prefix either.
    return undefined;
  }
}

/**
 * Call this before a router's prefix changes. `@koa/router` takes the old prefix off the routes, but
 * not off a `use()` without a path, which would then guard none of them.
 */
export function removeMiddlewarePrefix(layers: readonly Layer[], prefix = ''): void {
  for (const layer of layers) {
    const { path, methods } = layer;
    if (methods.length > 0 || typeof path !== 'string' || !ANY_REST.test(path)) continue;
    if (path.replace(ANY_REST, '') === prefix) layer.path = path.slice(prefix.length);
  }
}
