import type { Params } from '../../route/fill.js';
import type { HelperCall, Signature } from './arguments.js';
import type { UrlOptions } from './origin.js';
import { type PathWriter, writePath } from './spelling.js';
import { BadArgument, isRoutable, unusableValue } from './values.js';

/** What a helper needs to know of its route. */
export interface LinkRoute {
  readonly signature: Signature;
  readonly keep: readonly string[];
  readonly defaults: Readonly<Partial<Params>> | undefined;
  readonly checks: readonly ParamCheck[];
  /** The extension that is added automatically. */
  readonly format: string | undefined;
  /** The extensions from which a call must choose. */
  readonly formatChoice: string | undefined;
  /** Returns nothing if no route of this name takes the extension. */
  writerFor(format: string | undefined): PathWriter | undefined;
}

export interface ParamCheck {
  readonly name: string;
  /** The words that follow "must" in a message, such as `match /\d+/`. */
  readonly demand: string;
  readonly test: (value: string) => boolean;
}

// Omitting an optional part can link to another site: `{:locale}/:slug` becomes `//slug`, and
// `{/:a}.:b` becomes `.b`, which extends the host name.
const ON_THIS_SITE = /^\/(?!\/)/;

/** The path for a call, without a mount prefix or a query. It adds kept params and defaults to the call. */
export function pathFor(route: LinkRoute, call: HelperCall, urlOptions: UrlOptions): string {
  const { params, format = route.format } = call;
  completeParams(route, call, urlOptions);
  if (format === undefined && route.formatChoice !== undefined) {
    throw new BadArgument(`needs a format: ${route.formatChoice}.`);
  }
  const writer = route.writerFor(format);
  if (writer === undefined || (format !== undefined && !/^[\w+.-]+$/.test(format))) {
    throw unusableValue('format', String(format));
  }
  const path = writePath(writer, params, format);
  if (ON_THIS_SITE.test(path)) return path;
  const missing = route.signature.positional.filter((name) => params[name] === undefined);
  throw new BadArgument(
    `needs ${missing.join(' or ') || 'another path'}: ${JSON.stringify(path)} would lead to ` +
      "another site. An optional segment takes its slash with it, as in '{/:locale}/:slug'.",
  );
}

export function withPrefix(prefix: string, path: string): string {
  return path === '/' ? prefix || path : prefix + path;
}

function completeParams(route: LinkRoute, call: HelperCall, urlOptions: UrlOptions): void {
  const { params, dropped } = call;
  const { defaults } = route;
  for (const name of route.keep) {
    if (!dropped.includes(name)) params[name] ??= keptValue(route, name, urlOptions);
  }
  for (const name of route.signature.required) {
    params[name] ??= defaults && Object.hasOwn(defaults, name) ? defaults[name] : undefined;
    if (params[name] === undefined) throw new BadArgument(`needs ${name}.`);
  }
  for (const { name, test, demand } of route.checks) {
    const value = params[name];
    if (typeof value === 'string' && !test(value)) {
      throw new BadArgument(`was given a value that its route refuses: ${name} must ${demand}.`);
    }
  }
}

/**
 * The current request's value for a kept param. It is skipped if this route would reject it, or if
 * it only came from the same default.
 */
function keptValue(route: LinkRoute, name: string, urlOptions: UrlOptions): string | undefined {
  const value = urlOptions.params?.[name];
  if (typeof value !== 'string' || !isRoutable(value)) return undefined;
  if (route.checks.some((check) => check.name === name && !check.test(value))) return undefined;
  const isDefault = value === route.defaults?.[name] && urlOptions.captured?.[name] === undefined;
  return isDefault ? undefined : value;
}
