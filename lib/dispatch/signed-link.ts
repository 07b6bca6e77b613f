import type { Signer } from '../helpers/signer.js';
import type { Match } from '../matching/match-route.js';
import type { RouteRequest } from '../matching/route-request.js';

/** Returns the reason for rejecting a request to a signed route, or `undefined` if it may pass. */
export function signatureError(
  signer: Signer,
  { compiled, captured }: Match,
  { ctx, path }: RouteRequest,
): string | undefined {
  if (!compiled.isSigned) return undefined;
  return signer.verify({ route: compiled.route, path, params: captured, query: ctx.querystring });
}
