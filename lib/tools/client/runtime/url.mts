import { queryPairs } from '../../../helpers/core/query.js';
import { BadArgument, paramText, withName } from '../../../helpers/core/values.js';
import { encodeParam, escapeAll } from '../../../http/path-encoding.js';
import { fillPath, type Params } from '../../../route/fill.js';
import { hash } from '../../browser-helpers/runtime/read.mjs';
import type { Call, Plan, Values } from './types.mjs';

/** The address of the page, or nothing outside a browser. */
export function pageUrl(): string | undefined {
  return (globalThis as { location?: { href: string } }).location?.href;
}

export function urlOf({ plan, settings, input }: Call): string {
  const { baseUrl = '' } = settings;
  // A fetch of the caller's own, such as `toFetch(app)`, may need no host.
  const page = pageUrl() ?? (settings.fetch && 'http://localhost');
  try {
    if (!page && !baseUrl) throw new BadArgument('needs a baseUrl.');
    const path = requestPath(plan, input.path ?? {});
    const query = Object.entries(input.query ?? {})
      .flatMap((entry) => queryPairs(...entry))
      .join('&');
    return new URL(String(baseUrl).replace(/\/+$/, '') + path + (query && `?${query}`), page).href;
  } catch (error) {
    throw withName(plan.name.join('.'), error, String);
  }
}

/** A value as it is written in a path, header, cookie or form. */
export function fieldText(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}

export function givenEntries(values: Values = {}): [string, unknown][] {
  return Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
}

function requestPath({ tokens, extension, escapes, taken }: Plan, given: Values): string {
  const params = Object.create(null) as Params;
  for (const [name, value] of givenEntries(given)) {
    const isText = typeof value === 'boolean' || value instanceof Date;
    params[name] = paramText(name, isText ? fieldText(value) : value);
  }
  const unused = new Set(Object.keys(params));
  const use = (name: string): string => {
    if (!(name in params)) throw new BadArgument(`needs path.${name}.`);
    unused.delete(name);
    return params[name] as string;
  };
  const encode = (part: string, name: string): string => {
    use(name);
    // Each part of a glob is checked, because a `..` in it would lead to another route.
    if (part) paramText(name, part);
    if (taken?.includes(hash(part.toLowerCase()))) return escapeAll(part);
    return escapes ? encodeParam(part).replace(RegExp(escapes, 'g'), escapeAll) : encodeParam(part);
  };
  const stem = fillPath(tokens, params, encode) || '/';
  const format = extension === true ? encodeParam(use('format')) : extension;
  for (const name of unused) throw new BadArgument(`cannot use path.${name}.`);
  return format ? `${stem}.${format}` : stem;
}
