import type { RouterVisit } from '../../dispatch/upgrade.js';
import type { Candidate } from './socket-urls.js';

/**
 * Decides who handles an upgrade, after the app has responded to it. The result is `unknown` if the
 * app refused the request before the router ran, as authentication middleware does.
 */
export function ownerOf(
  status: number,
  visits: readonly RouterVisit[],
  candidates: readonly Candidate[],
): 'orion' | 'others' | 'unknown' {
  if (visits.some(({ route }) => route?.kind === 'websocket')) return 'orion';
  const isRefusal = status >= 300 && status !== 404 && status !== 405;
  const hasPassed = ({ compiled }: Candidate): boolean =>
    visits.some(
      ({ route, namedRoutes }) =>
        route === undefined && namedRoutes.matcher.compiledRoutes.includes(compiled),
    );
  return isRefusal && !candidates.every(hasPassed) ? 'unknown' : 'others';
}
