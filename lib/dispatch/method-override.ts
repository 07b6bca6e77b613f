import type { Context } from 'koa';
import { lazy } from '../base/memoize.js';
import { listOf, type OneOrMany } from '../base/objects.js';
import { originalMethod } from '../base/original.js';
import { checkKeys, checkStrings, unknownName } from '../base/orion-error.js';
import { hasResponseBody } from '../handlers/response/response-state.js';
import { hasBody } from '../http/body/has-body.js';
import { bareType } from '../http/media-type.js';

/**
 * Where a request may name the method that it should be routed as.
 *
 * @example orion(draw, { methodOverride: { header: false, param: '_method' } });
 */
export interface MethodOverrideOptions {
  /**
   * The header to read. The default is `true`, which means `X-HTTP-Method-Override`. A string names
   * another header, and `false` reads no header.
   */
  header?: boolean | string;
  /**
   * The query or form field to read. `true` means `_method`, and a string names another field. The
   * default is `false`.
   */
  param?: boolean | string;
  /** The request methods that may be overridden. The default is `'POST'`. */
  from?: OneOrMany<string>;
}

/** The method that a request asks for, if any. It is a promise if a form has to be read first. */
export type RequestedMethod = string | undefined | Promise<string | undefined>;

/** Undoes an override. */
export type Restore = () => void;

const forms = lazy(
  () => require('../http/body/override-form.js') as typeof import('../http/body/override-form.js'),
);

const METHODS = ['GET', 'HEAD', 'PUT', 'PATCH', 'DELETE', 'POST', 'OPTIONS'];

export class MethodOverride {
  readonly from: readonly string[];
  readonly #header: string | undefined;
  readonly #param: string | undefined;

  constructor(given: MethodOverrideOptions | boolean) {
    const options = typeof given === 'boolean' ? { from: given ? 'POST' : [] } : given;
    checkKeys(options, ['header', 'param', 'from'], 'methodOverride option');
    const { header = true, param = false, from = 'POST' } = options;
    const headerName = nameOr(header, 'X-HTTP-Method-Override');
    checkStrings({ header: headerName });
    this.#header = headerName?.toLowerCase();
    this.#param = nameOr(param, '_method');
    this.from = listOf(from).map((method) => String(method).toUpperCase());
    const unsupported = this.from.find((method) => !METHODS.includes(method));
    if (unsupported !== undefined) throw unknownName('method to override', unsupported, METHODS);
  }

  /** The method that a request asks for in its header or query string. */
  inHead(ctx: Context): string | undefined {
    const inHeader = this.#header && methodIn(ctx.req.headers[this.#header]);
    if (inHeader || this.#param === undefined) return inHeader;
    return methodIn(new URLSearchParams(ctx.querystring).get(this.#param));
  }

  /**
   * The method that a request asks for in its header, its query string or its form, in that order.
   */
  requested(ctx: Context): RequestedMethod {
    const method = this.inHead(ctx);
    return this.#param !== undefined && hasBody(ctx.req)
      ? orInForm(method, ctx, this.#param)
      : method;
  }
}

function orInForm(method: string | undefined, ctx: Context, param: string): RequestedMethod {
  const inForm = (): string | undefined => {
    const { body } = ctx.request as { body?: Record<string, unknown> | null };
    return method ?? methodIn(body?.[param]);
  };
  const type = bareType(ctx.get('Content-Type'));
  if (type === 'multipart/form-data') return inForm();
  return type === 'application/x-www-form-urlencoded'
    ? forms().readOverrideForm(ctx).then(inForm)
    : method;
}

function nameOr(option: boolean | string, usual: string): string | undefined {
  return option === true ? usual : option || undefined;
}

function methodIn(given: unknown): string | undefined {
  const first: unknown = Array.isArray(given) ? given[0] : given;
  if (typeof first !== 'string') return undefined;
  const method = first.split(',', 1)[0]?.trim().toLowerCase();
  return METHODS.find((known) => known.toLowerCase() === method);
}

/** Changes the request's method, and returns a function that restores it. */
export function overrideMethod(ctx: Context, method: string): Restore {
  const { request } = ctx;
  const { method: sent, originalMethod: earlier } = request;
  request.originalMethod ??= sent;
  request.method = method;
  return () => {
    request.method = sent;
    request.originalMethod = earlier;
  };
}

/**
 * Runs a request that was overridden to HEAD, and sends an empty body. The client sent another
 * method, so it would wait for the bytes that a HEAD response's `Content-Length` announces.
 */
export async function withoutBody(
  ctx: Context,
  respond: () => Promise<unknown>,
  restore: Restore,
): Promise<void> {
  const { req, res } = ctx;
  const writeHead = originalMethod(res, 'writeHead');
  // This covers code that bypasses Koa and writes the response itself, as Express does.
  res.writeHead = ((...args: Parameters<typeof writeHead>) => {
    if (req.method === 'HEAD' && res.hasHeader('content-length')) {
      res.removeHeader('content-length');
    }
    return writeHead(...args);
  }) as typeof writeHead;
  try {
    await respond();
    if (ctx.method === 'HEAD' && hasResponseBody(ctx)) ctx.body = '';
  } finally {
    restore();
  }
}
