import { lazy } from '../../base/memoize.js';
import type { OneOrMany } from '../../base/objects.js';
import type { NoParams } from '../../route/params.js';
import type { AddedState } from '../../route/state.js';
import type { ErrorCodes } from './declared-errors.js';
import type { AnyMiddleware, Guard, GuardDefinition, Provided } from './guard-definition.js';
import type { HeadSchemas } from './params.js';

export type { Guard };

const engine = lazy(() => require('./define-guard.js') as typeof import('./define-guard.js'));

/**
 * Middleware that declares what it reads, how it can refuse, and what it adds to `ctx.state`.
 * OpenAPI, the client and `requireGuards` all read that declaration.
 *
 * @example
 * const signedIn = guard({
 *   security: { bearer: { type: 'http', scheme: 'bearer' } },
 *   errors: { NotSignedIn: 401 },
 *   async call({ ctx, errors }) {
 *     const user = await findUser(ctx.get('Authorization'));
 *     if (!user) throw new errors.NotSignedIn();
 *     return { user };
 *   },
 * });
 */
export function guard<
  Given extends HeadSchemas = NoParams,
  Codes extends ErrorCodes = Record<never, number>,
  Provides extends object | void = void,
  Use extends AnyMiddleware | undefined = undefined,
  const Needs extends OneOrMany<AnyMiddleware> = [],
>(
  definition: GuardDefinition<Given, Codes, Provides, Use, Needs>,
): Guard<Provided<Provides> & AddedState<[Use]>, AddedState<[Needs]>>;
export function guard(definition: object): Guard {
  return engine().defineGuard(definition);
}
