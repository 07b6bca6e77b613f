import type { Context, ExtendableContext, Next } from 'koa';
import { lazy } from '../base/memoize.js';
import { isThenable } from '../base/objects.js';
import { checkKeys } from '../base/orion-error.js';
import { varyByAccept } from '../dispatch/apply-match.js';
import {
  hasResponseBody,
  isTakenOver,
  removeBodyHeaders,
} from '../handlers/response/response-state.js';
import {
  asError,
  backtraceOf,
  classNameOf,
  type ErrorReport,
  isExpected,
  type KoaError,
  reportOf,
  reportOfStatus,
} from '../http/error-report.js';
import { statusText } from '../http/http-error.js';
import { type ErrorFormat, errorFormats } from './error-format.js';

const pages = lazy(() => require('./error-page.js') as typeof import('./error-page.js'));

/**
 * Middleware that renders what is thrown, and any 4xx or 5xx left without a body, as text, JSON,
 * problem details or a page.
 *
 * @example app.use(renderErrors({ default: 'json' }))
 */
export function renderErrors(
  options: {
    /** Shows unexpected errors, and why no route matched. It is on outside production. */
    verbose?: boolean;
    /** For a client with no preference, or with one that cannot be met. It is `'text'` if not given. */
    default?: 'text' | 'json' | 'problem' | 'html';
  } = {},
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  checkKeys(options, ['verbose', 'default']);
  const formatFor = errorFormats(options.default ?? 'text');
  return async function renderErrors(given, next) {
    const ctx = given as Context;
    const verbose = options.verbose ?? ctx.app.env !== 'production';
    try {
      await next();
    } catch (thrown) {
      // Too late for another answer; Koa reports the error.
      if (ctx.headerSent) throw thrown;
      return renderThrown(ctx, formatFor(ctx), asError(thrown), verbose);
    }
    const { status } = ctx.response;
    if (status < 400 || isTakenOver(ctx) || hasResponseBody(ctx)) return;
    return render(ctx, formatFor(ctx), reportOfStatus(status), verbose);
  };
}

function renderThrown(
  ctx: Context,
  format: ErrorFormat,
  error: KoaError,
  verbose: boolean,
): Promise<void> | undefined {
  const expected = isExpected(error);
  if (!expected) ctx.app.emit('error', error, ctx);
  removeBodyHeaders(ctx);
  if (typeof error.expose === 'boolean' && error.headers) setHeaders(ctx, error.headers);
  ctx.respond = true;
  return render(ctx, format, reportOf(error, verbose), verbose, expected ? undefined : error);
}

/** Only the page needs a promise. */
function render(
  ctx: Context,
  { format, header }: ErrorFormat,
  report: ErrorReport,
  verbose: boolean,
  unexpected?: Error,
): Promise<void> | undefined {
  const { response } = ctx;
  const { code, name, message } = report;
  response.status = code;
  varyByAccept(ctx);
  response.set('Content-Type', header);
  if (format === 'html') return renderPage(ctx, report, verbose, unexpected);
  if (format === 'text') response.body = textOf(report, verbose ? unexpected : undefined);
  else if (format === 'json') {
    response.body = { error: { name, message, code, payload: payloadOf(ctx, report) } };
  } else response.body = JSON.stringify(problemOf(report, payloadOf(ctx, report)));
  return undefined;
}

async function renderPage(
  ctx: Context,
  report: ErrorReport,
  verbose: boolean,
  unexpected?: Error,
): Promise<void> {
  ctx.body = await pages().errorPage(ctx, report, verbose, unexpected);
}

function textOf({ code, name, message }: ErrorReport, shown: Error | undefined): string {
  const headline = `${code} ${name}${message === null ? '' : ` — ${message}`}`;
  if (shown === undefined) return headline;
  return `${headline}\n\n${[classNameOf(shown), ...backtraceOf(shown)].join('\n    ')}`;
}

/** A BigInt goes as its digits. A payload that cannot be had as JSON is left out, and reported. */
function payloadOf(ctx: Context, report: ErrorReport): unknown {
  try {
    const { payload } = report;
    if (payload === null) return null;
    if (isThenable(payload)) {
      payload.then(undefined, (error: unknown) => ctx.app.emit('error', asError(error), ctx));
      throw new TypeError('A payload cannot be a promise.');
    }
    const text = JSON.stringify([payload], (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return (JSON.parse(text) as unknown[])[0];
  } catch (cause) {
    const problem = `The payload of ${report.name} is not JSON. ${asError(cause).message}`;
    ctx.app.emit('error', new TypeError(problem, { cause }), ctx);
    return null;
  }
}

/** Headers that Node refuses must not cost the client its answer. */
function setHeaders(ctx: Context, headers: NonNullable<KoaError['headers']>): void {
  for (const [name, value] of Object.entries(headers)) {
    try {
      ctx.set(name, value);
    } catch (error) {
      ctx.app.emit('error', error, ctx);
    }
  }
}

/** RFC 9457. Under `about:blank` the title must be the status's own, so a class's name is a type. */
function problemOf({ code, name, message }: ErrorReport, payload: unknown): object {
  const slug = encodeURIComponent(name.toWellFormed().toLowerCase().replaceAll(' ', '-'));
  return {
    type: name === statusText(code) ? 'about:blank' : `/problems/${slug}`,
    title: name,
    status: code,
    detail: message ?? undefined,
    payload: payload ?? undefined,
  };
}
