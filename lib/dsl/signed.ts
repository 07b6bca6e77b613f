import { millisecondsOf } from '../base/duration.js';
import { checkKeys, OrionError, wrongType } from '../base/orion-error.js';
import { type Pattern, shapeOf } from '../route/pattern.js';
import { describeRoute, type Signing } from '../route/route.js';
import type { RouteSet } from './route-set.js';

/** `true`, or how long a link lasts: milliseconds, or a duration such as `'1h'`. */
export type SignedOption = boolean | { expiresIn?: number | string };

export function signingOf(
  { settings }: RouteSet,
  option: SignedOption | undefined,
): Signing | undefined {
  if (option === undefined || option === false) return undefined;
  if (!settings.signer.hasKeys) {
    throw new OrionError('A signed route needs keys: orion(draw, { keys: [secret] }).');
  }
  if (option !== true) checkKeys(option, ['expiresIn'], 'signed option');
  const given = option === true ? undefined : option.expiresIn;
  if (given === undefined) return { expiresIn: undefined };
  // `'3600'` from the environment means seconds to most people.
  const isAmbiguous = typeof given === 'string' && /\d$/.test(given);
  const expiresIn = isAmbiguous ? 0 : Math.ceil(millisecondsOf(given) ?? 0);
  if (expiresIn > 0 && Number.isSafeInteger(Date.now() + expiresIn)) return { expiresIn };
  throw wrongType('expiresIn', "milliseconds, or a duration such as '1h'", given);
}

/** A signed route without a helper takes the links of the one above it, as a form's POST does. */
export function inheritedHelper({ routes }: RouteSet, pattern: Pattern): string {
  const shape = shapeOf(pattern.tokens);
  const twin = routes.findLast((route) => route.signed && shapeOf(route.pattern.tokens) === shape);
  if (twin?.helper !== undefined) return twin.helper;
  throw new OrionError("A signed route needs a helper to make its links. Write helper: 'name'.");
}

/** Routes with one helper take the same links, so the first says how long those last. */
export function sharedSigning(
  { routes }: RouteSet,
  helper: string | undefined,
  own: Signing,
): Signing {
  const first = routes.find((route) => route.signed && route.helper === helper);
  if (first?.signed === undefined) return own;
  if (own.expiresIn === undefined || own.expiresIn === first.signed.expiresIn) return first.signed;
  throw new OrionError(
    `This route takes the links of ${describeRoute(first)}, so it cannot have another expiresIn. ` +
      'Set it there, or give this route a helper of its own.',
  );
}
