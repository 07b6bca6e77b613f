import type { Layer } from '@koa/router';
import { pathToRegexp } from 'path-to-regexp';
import type { Reach } from '../../matching/segment-index.js';
import { parsePattern, type Segment } from '../../route/pattern.js';

/**
 * Where a layer goes in the index. It must cover every path that the layer matches, and may cover
 * more.
 */
export interface Place {
  readonly variants: readonly (readonly Segment[])[];
  readonly reach: Reach;
}

const EVERYWHERE: Place = { variants: [[]], reach: 'prefix' };
// Recognized by its source text, because each copy and module format of `@koa/router` has its own
// function.
const PLAIN_MATCH = /^[\w ]*\((\w+)\)\s*\{\s*return this\.regexp\.test\(\1\);?\s*\}$/;
// The RegExp source of a `use()` without a path, in a router that has a prefix.
const PREFIXED_USE = /^\^((?:\\\/[\w.-]+)+)\(\?:\\\/\|\$\)$/;

const places = new WeakMap<RegExp, Place>();

/** A layer is matched by its `regexp` alone, so its `path` counts only where the two agree. */
export function placeOf(layer: Layer): Place {
  const { regexp, match } = layer as { regexp: unknown; match: unknown };
  if (!(regexp instanceof RegExp) || !PLAIN_MATCH.test(String(match))) return EVERYWHERE;
  let place = places.get(regexp);
  if (place === undefined) places.set(regexp, (place = readPlace(layer)));
  return place;
}

function readPlace({ path, regexp, opts }: Layer): Place {
  if (typeof path !== 'string' || !/^i?$/.test(regexp.flags)) return EVERYWHERE;
  const prefix = PREFIXED_USE.exec(regexp.source)?.[1];
  if (prefix !== undefined) {
    // Its dots are not escaped, so they stand for any character, even a slash.
    const certain = prefix.replaceAll('\\', '').replace(/\/[^/]*\..*/, '');
    return { variants: variantsOf(certain), reach: 'prefix' };
  }
  try {
    const { end = true, strict, trailing = strict !== true } = opts;
    if (pathToRegexp(path, { end, trailing }).regexp.source !== regexp.source) return EVERYWHERE;
    return { variants: variantsOf(path), reach: end ? 'exact' : 'prefix' };
  } catch {
    // It is the text of a RegExp, or a pattern that Orion would refuse, such as `/:id/:id`.
    return EVERYWHERE;
  }
}

/**
 * Orion encodes literals and `@koa/router` does not, so a literal with an escape is left to the
 * RegExp.
 */
function variantsOf(path: string): Segment[][] {
  return parsePattern(path).variants.map((segments) =>
    segments.map((it) => (it.kind === 'literal' && it.text.includes('%') ? { kind: 'mixed' } : it)),
  );
}
