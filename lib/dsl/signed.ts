import { isDeepStrictEqual } from 'node:util';
import { millisecondsOf } from '../base/duration.js';
import { listOf, type OneOrMany } from '../base/objects.js';
import { checkKeys, OrionError, wrongType } from '../base/orion-error.js';
import { EXPIRES, isIgnored, SIGNATURE, type SigningRules } from '../helpers/signer.js';
import { type Pattern, shapeOf } from '../route/pattern.js';
import { describeRoute } from '../route/route.js';
import type { RouteSet } from './route-set.js';

/**
 * `true` to sign a route's links, or an object with the rules for signing them.
 *
 * @example signed: { expiresIn: '7d', ignore: ['utm_*', 'fbclid'] }
 */
export type SignedOption =
  | boolean
  | {
      /**
       * How long a link is valid: milliseconds, or a duration such as `'1h'`. By default, it never
       * expires.
       */
      expiresIn?: number | string;
      /** Query keys that anyone may add or change. A `*` at the end stands for any text. */
      ignore?: OneOrMany<string>;
    };

export function signingOf(
  { settings }: RouteSet,
  option: SignedOption | undefined,
): SigningRules | undefined {
  if (option === undefined || option === false) return undefined;
  if (!settings.signer.hasKeys) {
    throw new OrionError('A signed route needs keys: orion(draw, { keys: [secret] }).');
  }
  if (option === true) return { expiresIn: undefined };
  checkKeys(option, ['expiresIn', 'ignore'], 'signed option');
  return { expiresIn: lifetimeOf(option.expiresIn), ignore: patternsOf(option.ignore) };
}

function lifetimeOf(given: number | string | undefined): number | undefined {
  if (given === undefined) return undefined;
  // Refuse a string without a unit: most people who write `'3600'` mean seconds.
  const isAmbiguous = typeof given === 'string' && /\d$/.test(given);
  const expiresIn = isAmbiguous ? 0 : Math.ceil(millisecondsOf(given) ?? 0);
  if (expiresIn > 0 && Number.isSafeInteger(Date.now() + expiresIn)) return expiresIn;
  throw wrongType('expiresIn', "milliseconds, or a duration such as '1h'", given);
}

function patternsOf(given: OneOrMany<string> | undefined): string[] | undefined {
  const patterns = listOf(given);
  for (const pattern of patterns) {
    // With a bracket or a leading `*`, a key could add to a signed key's value: `user[x]_id`.
    if (typeof pattern === 'string' && /^[^*[\]]+\*?$/.test(pattern)) continue;
    throw wrongType('Each key to ignore', "a name, or a prefix such as 'utm_*'", pattern);
  }
  return patterns.length > 0 ? [...new Set(patterns)].sort() : undefined;
}

/**
 * A signed route without a helper, such as a form's POST, uses the helper of an earlier signed
 * route with the same path.
 */
export function inheritedHelper({ routes }: RouteSet, pattern: Pattern): string {
  const shape = shapeOf(pattern.tokens);
  const earlier = routes.findLast(
    (route) => route.signed && shapeOf(route.pattern.tokens) === shape,
  );
  if (earlier?.helper !== undefined) return earlier.helper;
  throw new OrionError("A signed route needs a helper to make its links. Write helper: 'name'.");
}

/** Routes that share a helper accept the same links, so the first route sets the rules. */
export function sharedSigning(
  { routes }: RouteSet,
  helper: string | undefined,
  own: SigningRules,
  params: readonly string[],
): SigningRules {
  const first = routes.find((route) => route.signed && route.helper === helper);
  const rules: SigningRules = first?.signed ?? own;
  const different = (['expiresIn', 'ignore'] as const).find(
    (key) => own[key] !== undefined && !isDeepStrictEqual(own[key], rules[key]),
  );
  if (first && different) {
    throw new OrionError(
      `This route takes the links of ${describeRoute(first)}, so it cannot have another ${different}. ` +
        'Set it there, or give this route a helper of its own.',
    );
  }
  const exposed = [EXPIRES, SIGNATURE, ...params].find((key) => isIgnored(key, rules.ignore ?? []));
  if (exposed === undefined) return rules;
  throw new OrionError(
    `ignore matches '${exposed}'. A link's params, ${EXPIRES} and ${SIGNATURE} cannot be ignored.`,
  );
}
