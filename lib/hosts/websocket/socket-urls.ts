import { METHODS } from 'node:http';
import { type Internals, internalsOf } from '../../tools/internals.js';
import { canonicalPath } from '../../http/path-encoding.js';
import type { Entry } from '../../matching/compiled-route.js';

const DEEPEST_MOUNT = 8;

/** How sure a router is, from the URL alone, that an upgrade is for it. */
export type Claim = 'certain' | 'possible' | undefined;

/** The function leaves the routes in `except` out of account. */
export function claimsOf(internals: Internals): (url: string, except?: readonly Entry[]) => Claim {
  const own = internals.matcher.entries.filter(isSocketRoute);
  // Behind an unknown mount prefix, a route that starts with a param would claim every path.
  const anchored = entriesOf(internals).filter(
    (entry) => isSocketRoute(entry) && /^\/[^:*{]/.test(entry.route.path),
  );
  return (url, except = []) => {
    const fits = (path: string) => (entry: Entry) => entry.capture(path) && !except.includes(entry);
    const path = canonicalPath(url.split('?', 1)[0] ?? '');
    if (own.some(fits(path))) return 'certain';
    const segments = path.split('/').slice(1);
    const tails = segments
      .slice(0, DEEPEST_MOUNT + 1)
      .map((_, at) => `/${segments.slice(at).join('/')}`);
    return tails.some((tail) => anchored.some(fits(tail))) ? 'possible' : undefined;
  };
}

/** Whether a route names CONNECT. One that takes any method has Node's own list, and does not. */
export function hasConnectRoute(internals: Internals): boolean {
  return entriesOf(internals).some(
    ({ route: { methods } }) => methods !== METHODS && methods.includes('CONNECT'),
  );
}

/** A router's entries, and those of the routers mounted in it. */
function entriesOf({ matcher }: Internals): Entry[] {
  return matcher.entries.flatMap((entry) => {
    const mounted = internalsOf(entry.route.target.subject);
    return mounted ? entriesOf(mounted) : [entry];
  });
}

function isSocketRoute({ route }: Entry): boolean {
  return route.kind === 'websocket';
}
