import type { Context } from 'koa';
import { lazy } from '../base/memoize.js';
import { listOf, type OneOrMany } from '../base/objects.js';
import { originalMethod } from '../base/original.js';
import { checkKeys, checkStrings, unknownName } from '../base/orion-error.js';
import { hasResponseBody } from '../handlers/response/response-state.js';
import { hasBody } from '../http/body/has-body.js';
import { bareType } from '../http/media-type.js';

export interface MethodOverrideOptions {
  /** `X-HTTP-Method-Override`, another header's name, or `false`. */
  header?: boolean | string;
  /** `true` reads `_method` from the query string or a form. A string names another field. */
  param?: boolean | string;
  /** The methods that may be overridden: POST unless given. */
  from?: OneOrMany<string>;
}

/** The method that a request asks for, if any. It has to be waited for where a form may name it. */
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
    const stray = this.from.find((method) => !METHODS.includes(method));
    if (stray !== undefined) throw unknownName('method to override', stray, METHODS);
  }

  /** The method that a request asks for in its header or query string. */
  inHead(ctx: Context): string | undefined {
    const inHeader = this.#header && methodIn(ctx.req.headers[this.#header]);
    if (inHeader || this.#param === undefined) return inHeader;
    return methodIn(new URLSearchParams(ctx.querystring).get(this.#param));
  }

  /** The same, looking in a form last. */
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

/** Gives the request another method, and returns the way back. */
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

/** A client that sent POST waits for the body that `Content-Length` promises, even if it asked for HEAD. */
export async function withoutBody(
  ctx: Context,
  answer: () => Promise<unknown>,
  restore: Restore,
): Promise<void> {
  const { req, res } = ctx;
  const writeHead = originalMethod(res, 'writeHead');
  // For whoever answers past Koa, as Express does.
  res.writeHead = ((...args: Parameters<typeof writeHead>) => {
    if (req.method === 'HEAD' && res.hasHeader('content-length')) {
      res.removeHeader('content-length');
    }
    return writeHead(...args);
  }) as typeof writeHead;
  try {
    await answer();
    if (ctx.method === 'HEAD' && hasResponseBody(ctx)) ctx.body = '';
  } finally {
    restore();
  }
}
