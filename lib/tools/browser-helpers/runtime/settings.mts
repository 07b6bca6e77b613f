import { isPlainObject } from '../../../base/objects.js';
import { type Origin, readOrigin, type UrlOptions } from '../../../helpers/core/origin.js';
import { BadArgument, textOf, withName } from '../../../helpers/core/values.js';
import type { Params } from '../../../route/fill.js';
import type { Route } from './types.mjs';

interface Settings {
  origin?: Origin | undefined;
  prefix?: string;
  params?: Params;
  subdomainOffset?: number | undefined;
}

const settings: Settings = {};

/** What the server would know from the request. */
export function urlOptionsFor(route: Route): UrlOptions {
  const { origin, prefix = '', params, subdomainOffset = route.subdomainOffset ?? 2 } = settings;
  // A page's params count as part of its URL, so a kept param is written even if it is the default.
  return { origin, prefix, params, captured: params, subdomainOffset };
}

/** The parser for each setting. `undefined` restores the default. */
const SETTINGS: { [Key in keyof Settings]-?: (value: unknown) => Settings[Key] } = {
  origin(value = null) {
    const origin = readOrigin(value);
    if (origin || value === null) return origin;
    throw new BadArgument("needs an origin such as 'https://example.com'.");
  },
  prefix(value = '') {
    const isPath = typeof value === 'string' && /^(?:\/[^/\\?#\s]+)*\/?$/.test(value);
    if (isPath) return value.replace(/\/$/, '');
    throw new BadArgument("needs a prefix such as '/blog'.");
  },
  params(value = {}) {
    if (!isPlainObject(value)) throw new BadArgument('needs an object for params.');
    const params = Object.create(null) as Params;
    for (const [name, it] of Object.entries(value)) {
      if (it !== undefined && it !== null) params[name] = textOf(name, it);
    }
    return params;
  },
  subdomainOffset(value) {
    if (value === undefined) return undefined;
    if (Number.isInteger(value) && Number(value) >= 0) return Number(value);
    throw new BadArgument('needs a whole number for subdomainOffset.');
  },
};

export function configure(changes: Record<string, unknown>): void {
  const entries = naming('configure', () => {
    if (!isPlainObject(changes)) throw new BadArgument('takes an object.');
    return Object.entries(changes).map(([key, value]) => {
      if (Object.hasOwn(SETTINGS, key)) return [key, SETTINGS[key as keyof Settings](value)];
      throw new BadArgument(`takes ${Object.keys(SETTINGS).join(', ')}. Got ${key}.`);
    });
  });
  Object.assign(settings, Object.fromEntries(entries));
}

/** Puts the name of the function that was called wrongly in front of the error. */
export function naming<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw withName(name, error, (value) => (Object(value) === value ? 'an object' : String(value)));
  }
}
