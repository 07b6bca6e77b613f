import { distance } from 'fastest-levenshtein';
import type { Segment } from '../../route/pattern.js';
import type { Route } from '../../route/route.js';

const MAX_COMPARED_LENGTH = 200;
/** The cost of a missing namespace, such as `/admin`. It does not depend on the name's length. */
const MISSING_PREFIX_COST = 2;

/** The routes whose paths are the fewest edits from `path`, with how many edits each is. */
export function nearestRoutes(
  routes: readonly Route[],
  path: string,
  most: number,
): { route: Route; edits: number }[] {
  const asked = path.slice(0, MAX_COMPARED_LENGTH).replace(/(?<=.)\/$/, '');
  const parts = asked.split('/').slice(1);
  const editsTo = (segments: readonly Segment[]): number => {
    const filled = segments.map((segment, at) => {
      if (segment.kind === 'literal') return segment.text;
      return (segment.kind === 'glob' ? parts.slice(at).join('/') : parts[at]) || ':id';
    });
    // A param matches any text, so a literal that nearly matches is the better guess.
    const guessed = segments.filter(({ kind }) => kind !== 'literal').length / 10;
    return distance(asked, `/${filled.join('/')}`) + guessed;
  };
  const leastEditsTo = (segments: readonly Segment[]): number => {
    const hasPrefix = segments[0]?.kind === 'literal' && segments[1]?.kind === 'literal';
    const without = hasPrefix ? editsTo(segments.slice(1)) + MISSING_PREFIX_COST : Infinity;
    return Math.min(editsTo(segments), without);
  };
  return routes
    .map((route) => ({ route, edits: Math.min(...route.pattern.variants.map(leastEditsTo)) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, most);
}
