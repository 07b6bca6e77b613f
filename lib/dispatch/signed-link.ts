import type { Signer } from '../helpers/signer.js';
import type { Match } from '../matching/match-route.js';
import type { RouteRequest } from '../matching/route-request.js';

/** Why a signed route must refuse the request that it has matched, if it must. */
export function linkProblem(
  signer: Signer,
  { compiled, captured }: Match,
  { ctx, path }: RouteRequest,
): string | undefined {
  return signer.verify({ route: compiled.route, path, params: captured, query: ctx.querystring });
}
