import { queryPairs } from '../../../helpers/core/query.js';
import { isRoutable } from '../../../helpers/core/values.js';
import { encodeParam, escapeAll } from '../../../http/path-encoding.js';
import { fillPath, type Params } from '../../../route/fill.js';
import { hash } from '../../browser-helpers/runtime/read.mjs';
import { messageFor } from './errors.mjs';
import type { Call, Plan, Values } from './types.mjs';

/** The URL of the page, or `undefined` outside a browser. */
export function pageUrl(): string | undefined {
  return (globalThis as { location?: { href: string } }).location?.href;
}

export function urlOf({ plan, settings, input }: Call): string {
  const { baseUrl = '' } = settings;
  // A custom fetch, such as `toFetch(app)`, may not need a host.
  const page = pageUrl() ?? (settings.fetch && 'http://localhost');
  if (!page && !baseUrl) throw new TypeError(messageFor(plan, 'needs a baseUrl'));
  const path = requestPath(plan, input.path);
  const query = givenEntries(input.query)
    .flatMap((entry) => queryPairs(...entry))
    .join('&');
  return new URL(String(baseUrl).replace(/\/+$/, '') + path + (query && `?${query}`), page).href;
}

/** A value as it is written in a path, header, cookie or form. */
export function fieldText(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}

export function givenEntries(values?: Values): [string, unknown][] {
  return Object.entries(values ?? {}).filter(([, value]) => value !== undefined && value !== null);
}

function requestPath(plan: Plan, given?: Values): string {
  const { tokens, extension, escapes, taken } = plan;
  const params = Object.create(null) as Params;
  const refuse = (name: string): never => {
    throw new TypeError(
      messageFor(
        plan,
        name in params ? `cannot use "${params[name]}" for path.${name}` : `needs path.${name}`,
      ),
    );
  };
  for (const [name, value] of givenEntries(given)) {
    params[name] = fieldText(value);
    if (Number.isNaN(value) || (typeof value === 'object' && !(value instanceof Date))) {
      refuse(name);
    }
  }
  const unused = { ...params };
  const use = (name: string, part?: string): string => {
    // Each part of a glob is checked, because a `..` in it would lead to another route.
    const text = part || params[name];
    delete unused[name];
    return text && isRoutable(text) ? text : refuse(name);
  };
  const encode = (part: string, name: string): string => {
    use(name, part);
    if (taken?.includes(hash(part.toLowerCase()))) return escapeAll(part);
    return escapes ? encodeParam(part).replace(RegExp(escapes, 'g'), escapeAll) : encodeParam(part);
  };
  const stem = fillPath(tokens, params, encode) || '/';
  const format = extension === true ? encodeParam(use('format')) : extension;
  for (const name in unused) refuse(name);
  return format ? `${stem}.${format}` : stem;
}
