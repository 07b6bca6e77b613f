import type { Context } from 'koa';
import type { Constraints } from '../route/constraints/constraints.js';
import { hasBody } from '../http/body/has-body.js';
import { essence } from '../http/media-type.js';
import { decodeParam } from '../http/path-encoding.js';
import type { Params } from '../route/fill.js';
import type { PathRules } from '../route/route.js';
import { type Choice, chooseByFormat, chooseOffer } from './format-choice.js';
import type { Entry } from './compiled-route.js';
import { extensionOf } from './extension.js';
import type { Inquiry } from './route-request.js';

export interface Match {
  readonly entry: Entry;
  readonly params: Params;
  /** The same without defaults. */
  readonly captured: Params;
  readonly choice: Choice | undefined;
}

/** The first thing about a request that a route could not accept. */
export class Miss {
  constructor(
    readonly on:
      'path' | 'format' | 'host' | 'escape' | 'param' | 'custom' | 'contentType' | 'accept',
    readonly reason: string,
  ) {}
}

const WRONG_PATH = new Miss('path', 'the path differs');

/** Judges everything but the method, for an entry that the index found for the request's path. */
export function fit(entry: Entry, inquiry: Inquiry, rules: PathRules): Match | Miss {
  const { constraints, defaults } = entry.route;
  const { path } = inquiry;
  let extension: string | undefined;
  let params: Params | undefined;
  if (entry.takesExtension && path.includes('.')) {
    const split = extensionOf(path, constraints, rules);
    params = split && entry.capture(split.stem);
    if (params) extension = split?.name;
    else params = entry.capture(path);
  } else {
    params = entry.captureFound(path);
  }
  if (params === undefined) return WRONG_PATH;

  const miss =
    missFormat(entry, extension, path, rules) ??
    missHost(constraints, inquiry, params) ??
    (inquiry.hasEscapes ? decode(params) : undefined) ??
    missParam(constraints, params);
  if (miss) return miss;
  const captured = params;
  if (defaults) params = { ...defaults, ...params };
  const refusal =
    missCustom(constraints, inquiry.ctx, params) ?? missContentType(constraints, inquiry.ctx);
  if (refusal) return refusal;
  const choice = choose(constraints, extension, inquiry);
  return choice instanceof Miss ? choice : { entry, params, captured, choice };
}

function missFormat(
  { route, takesExtension }: Entry,
  extension: string | undefined,
  path: string,
  rules: PathRules,
): Miss | undefined {
  const innermost = route.constraints.formats.at(-1);
  if (innermost === undefined || extension !== undefined) return undefined;
  // The extension is part of the path for a file, and where the pattern spells it: `feed.xml`.
  const kept = extensionOf(path, route.constraints, rules);
  if (kept && (!takesExtension || route.path.endsWith(`.${kept.name}`))) return undefined;
  return new Miss('format', `needs the extension ${innermost.description}`);
}

/** Adds what the hosts capture to `params`. */
function missHost({ hosts }: Constraints, inquiry: Inquiry, params: Params): Miss | undefined {
  for (const host of hosts) {
    const name = host.part === 'host' ? inquiry.hostname : inquiry.subdomain;
    const captures = host.match(name, inquiry.port);
    if (!captures) {
      return new Miss('host', `needs ${host.part} ${host.description}, got ${name || 'none'}`);
    }
    if (host.params.length > 0) Object.assign(params, captures);
  }
  return undefined;
}

function decode(params: Params): Miss | undefined {
  for (const [name, raw] of Object.entries(params)) {
    const value = decodeParam(raw);
    if (value === undefined) return new Miss('escape', `${name} has a broken percent-escape`);
    params[name] = value;
  }
  return undefined;
}

export function missParam(
  constraints: Constraints,
  params: Readonly<Partial<Params>>,
): Miss | undefined {
  for (const { name, test, demand } of constraints.params) {
    const value = params[name];
    if (typeof value === 'string' && !test(value)) {
      return new Miss('param', `${name} must ${demand}`);
    }
  }
  return undefined;
}

function missCustom({ custom }: Constraints, ctx: Context, params: Params): Miss | undefined {
  if (custom.length === 0) return undefined;
  const { params: before } = ctx as { params?: unknown };
  ctx.params = params;
  try {
    const failed = custom.find(({ test }) => !test(ctx));
    return failed && new Miss('custom', `the constraint ${failed.name} said no`);
  } finally {
    ctx.params = before;
  }
}

function missContentType({ contentTypes }: Constraints, { req }: Context): Miss | undefined {
  if (contentTypes.length === 0 || !hasBody(req)) return undefined;
  const type = essence(req.headers['content-type'] ?? '');
  const failed = contentTypes.find(({ test }) => !test(type));
  if (failed === undefined) return undefined;
  const wanted = failed.types.join(' or ');
  return new Miss('contentType', `needs Content-Type ${wanted}, got ${type || 'none'}`);
}

function choose(
  { offers, formats }: Constraints,
  extension: string | undefined,
  inquiry: Inquiry,
): Choice | Miss | undefined {
  if (!offers) return extension === undefined ? undefined : chooseByFormat(formats, extension);
  inquiry.negotiated = true;
  const { accept } = inquiry.ctx.req.headers;
  const choice = chooseOffer(offers, extension, accept);
  if (choice) return choice;
  const wanted = offers.map(({ type }) => type).join(' or ') || 'a type that its scope rules out';
  return new Miss('accept', `needs Accept ${wanted}, got ${accept ?? 'none'}`);
}
