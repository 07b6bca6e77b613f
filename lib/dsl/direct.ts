import { OrionError, wrongType } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import type { Direct } from '../helpers/direct.js';
import { helperName } from '../helpers/names.js';
import type { RouteSet } from './route-set.js';

export function declareDirect(
  routeSet: RouteSet,
  source: SourceLocation,
  given: unknown,
  build: unknown,
): void {
  if (typeof given !== 'string') throw wrongType('The name', 'a string', given);
  if (typeof build !== 'function') {
    throw wrongType('The second argument of direct()', 'a function', build);
  }
  const name = helperName(given, routeSet.scope);
  const existing = routeSet.helpers.get(name) ?? routeSet.directs.get(name);
  if (existing) throw nameTaken(name, existing.source);
  routeSet.directs.set(name, { name, build: build as Direct['build'], source });
}

export function nameTaken(name: string, source: SourceLocation): OrionError {
  return new OrionError(
    `The helper ${name}Url is already declared at ${source.toString()}. Choose another name.`,
  );
}
