import type { Context } from 'koa';
import { hasBody } from '../http/body/has-body.js';
import { bareType, fullType } from '../http/media-type.js';
import { decodeParam } from '../http/path-encoding.js';
import type { Constraints } from '../route/constraints/constraints.js';
import type { Params } from '../route/fill.js';
import type { PathRules } from '../route/route.js';
import type { CompiledRoute } from './compiled-route.js';
import { extensionOf } from './extension.js';
import {
  chooseByDefault,
  chooseByFormat,
  chooseOffer,
  type FormatChoice,
} from './format-choice.js';
import type { RouteRequest } from './route-request.js';

export interface Match {
  readonly compiled: CompiledRoute;
  readonly params: Params;
  /** The params from the URL, without defaults. */
  readonly captured: Params;
  readonly choice: FormatChoice | undefined;
}

/** The first reason why a route does not match a request. */
export class Mismatch {
  constructor(
    readonly on:
      'path' | 'format' | 'host' | 'escape' | 'param' | 'custom' | 'contentType' | 'accept',
    readonly reason: string,
  ) {}
}

const WRONG_PATH = new Mismatch('path', 'the path differs');

/** Checks everything except the method, for a route that the index found for the request's path. */
export function matchRoute(
  compiled: CompiledRoute,
  request: RouteRequest,
  rules: PathRules,
): Match | Mismatch {
  const { constraints, defaults } = compiled.route;
  const { path } = request;
  let extension: string | undefined;
  let params: Params | undefined;
  if (compiled.takesExtension && path.includes('.')) {
    const split = extensionOf(path, constraints, rules);
    params = split && compiled.capture(split.stem);
    if (params) extension = split?.name;
    else params = compiled.capture(path);
  } else {
    params = compiled.captureFound(path);
  }
  if (params === undefined) return WRONG_PATH;

  const mismatch =
    checkFormat(compiled, extension, path, rules) ??
    checkHosts(constraints, request, params) ??
    (request.hasEscapes ? decode(params) : undefined) ??
    checkParams(constraints, params);
  if (mismatch) return mismatch;
  const captured = params;
  if (defaults) params = { ...defaults, ...params };
  const refusal =
    checkCustom(constraints, request.ctx, params) ?? checkContentType(constraints, request.ctx);
  if (refusal) return refusal;
  const usesDefaultFormat = extension === undefined && defaults?.format !== undefined;
  const choice =
    (usesDefaultFormat
      ? chooseByDefault(constraints.offers, String(params.format), request.ctx.req.headers.accept)
      : undefined) ?? choose(constraints, extension, request);
  return choice instanceof Mismatch ? choice : { compiled, params, captured, choice };
}

function checkFormat(
  { route, takesExtension }: CompiledRoute,
  extension: string | undefined,
  path: string,
  rules: PathRules,
): Mismatch | undefined {
  const innermost = route.constraints.formats.at(-1);
  if (innermost === undefined || extension !== undefined) return undefined;
  // The extension stays in the path for a static file, and for a pattern such as `feed.xml`.
  const kept = extensionOf(path, route.constraints, rules);
  if (kept && (!takesExtension || route.path.endsWith(`.${kept.name}`))) return undefined;
  return new Mismatch('format', `needs the extension ${innermost.description}`);
}

/** Adds what the hosts capture to `params`. */
export function checkHosts(
  { hosts }: Constraints,
  request: RouteRequest,
  params: Params,
): Mismatch | undefined {
  for (const host of hosts) {
    const name = host.part === 'host' ? request.hostname : request.subdomain;
    const captures = host.match(name, request.port);
    if (!captures) {
      return new Mismatch('host', `needs ${host.part} ${host.description}, got ${name || 'none'}`);
    }
    if (host.params.length > 0) Object.assign(params, captures);
  }
  return undefined;
}

function decode(params: Params): Mismatch | undefined {
  for (const [name, raw] of Object.entries(params)) {
    const value = decodeParam(raw);
    if (value === undefined) return new Mismatch('escape', `${name} has a broken percent-escape`);
    params[name] = value;
  }
  return undefined;
}

export function checkParams(
  constraints: Constraints,
  params: Readonly<Partial<Params>>,
): Mismatch | undefined {
  for (const { name, test, demand } of constraints.params) {
    const value = params[name];
    if (typeof value === 'string' && !test(value)) {
      return new Mismatch('param', `${name} must ${demand}`);
    }
  }
  return undefined;
}

function checkCustom({ custom }: Constraints, ctx: Context, params: Params): Mismatch | undefined {
  if (custom.length === 0) return undefined;
  const { params: before } = ctx as { params?: unknown };
  ctx.params = params;
  try {
    const failed = custom.find(({ test }) => !test(ctx));
    return failed && new Mismatch('custom', failed.reason);
  } finally {
    ctx.params = before;
  }
}

function checkContentType({ contentTypes }: Constraints, { req }: Context): Mismatch | undefined {
  if (contentTypes.length === 0 || !hasBody(req)) return undefined;
  const header = req.headers['content-type'] ?? '';
  const failed = contentTypes.find(({ test }) => !test(header));
  if (failed === undefined) return undefined;
  const wanted = failed.types.join(' or ');
  const type = wanted.includes(';') ? header : bareType(header);
  return new Mismatch('contentType', `needs Content-Type ${wanted}, got ${type || 'none'}`);
}

function choose(
  { offers, formats }: Constraints,
  extension: string | undefined,
  request: RouteRequest,
): FormatChoice | Mismatch | undefined {
  if (!offers) return extension === undefined ? undefined : chooseByFormat(formats, extension);
  request.negotiated = true;
  const { accept } = request.ctx.req.headers;
  const choice = chooseOffer(offers, extension, accept);
  if (choice) return choice;
  const wanted = offers.map(fullType).join(' or ') || 'a type that its scope rules out';
  return new Mismatch('accept', `needs Accept ${wanted}, got ${accept ?? 'none'}`);
}
