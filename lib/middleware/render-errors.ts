import type { Context, ExtendableContext, Next } from 'koa';
import { lazy } from '../base/memoize.js';
import { nameFunction } from '../base/objects.js';
import { checkKeys } from '../base/orion-error.js';
import { varyByAccept } from '../dispatch/apply-match.js';
import {
  hasResponseBody,
  isTakenOver,
  removeBodyHeaders,
} from '../handlers/response/response-state.js';
import { sendJson } from '../handlers/response/send-json.js';
import { throwIfSendable } from '../handlers/response/sendable.js';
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
import { errorFormatOf } from '../route/error-format.js';
import { detailsOf, jsonOf, problemOf } from './error-json.js';
import { type ErrorType, errorTypeChooser } from './error-type.js';

const pages = lazy(() => require('./error-page.js') as typeof import('./error-page.js'));

/**
 * Middleware that sends errors as text, JSON, problem details or HTML. It handles thrown errors,
 * and any 4xx or 5xx response without a body. Put it on the Koa app, before the routes.
 *
 * @example
 * new Koa().use(renderErrors({ default: 'json' })).use(routes);
 */
export function renderErrors(
  options: {
    /**
     * Shows the details of unexpected errors, and why no route matched. By default, it is on unless
     * `app.env` is `'production'`.
     */
    verbose?: boolean;
    /**
     * The format for a client that accepts every format, or none of the four. The default is
     * `'text'`.
     */
    default?: 'text' | 'json' | 'problem' | 'html';
  } = {},
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  checkKeys(options, ['verbose', 'default']);
  const formatFor = errorTypeChooser(options.default ?? 'text');
  return nameFunction('renderErrors', async (given, next) => {
    const ctx = given as Context;
    const verbose = options.verbose ?? ctx.app.env !== 'production';
    try {
      await next();
      throwIfSendable(ctx.response.body);
    } catch (thrown) {
      // The response has already started, so let Koa report the error.
      if (ctx.headerSent) throw thrown;
      return renderThrown(ctx, formatFor(ctx), asError(thrown), verbose);
    }
    const { status } = ctx.response;
    if (status < 400 || isTakenOver(ctx) || hasResponseBody(ctx)) return;
    return render(ctx, formatFor(ctx), reportOfStatus(status), verbose);
  });
}

function renderThrown(
  ctx: Context,
  type: ErrorType,
  error: KoaError,
  verbose: boolean,
): Promise<void> | undefined {
  if (!isExpected(error)) ctx.app.emit('error', error, ctx);
  removeBodyHeaders(ctx);
  if (typeof error.expose === 'boolean' && error.headers) setHeaders(ctx, error.headers);
  ctx.respond = true;
  return render(ctx, type, reportOf(error, verbose), verbose, error);
}

/** Only the page and a custom format need a promise. */
function render(
  ctx: Context,
  { format, header }: ErrorType,
  report: ErrorReport,
  verbose: boolean,
  error?: KoaError,
): Promise<void> | undefined {
  const { response } = ctx;
  const unexpected = error && !isExpected(error) ? error : undefined;
  const declared = errorFormatOf(ctx);
  response.status = report.code;
  varyByAccept(ctx);
  response.set('Content-Type', header);
  if (format === 'html') return renderPage(ctx, report, verbose, unexpected);
  if (format === 'json' && declared?.kind === 'custom') {
    return renderCustom(ctx, report, () => declared.render(detailsOf(ctx, report, error)));
  }
  if (format === 'text') response.body = textOf(report, verbose ? unexpected : undefined);
  else if (format === 'json') response.body = jsonOf(ctx, report);
  else response.body = JSON.stringify(problemOf(ctx, report));
  return undefined;
}

/** If the app's format fails, the failure is reported and the client gets the built-in format. */
async function renderCustom(ctx: Context, report: ErrorReport, make: () => unknown): Promise<void> {
  try {
    sendJson(ctx, (await make()) ?? null);
  } catch (error) {
    ctx.app.emit('error', asError(error), ctx);
    ctx.body = jsonOf(ctx, report);
  }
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

/** An invalid header is reported and skipped, so that the client still gets a response. */
function setHeaders(ctx: Context, headers: NonNullable<KoaError['headers']>): void {
  for (const [name, value] of Object.entries(headers)) {
    try {
      ctx.set(name, value);
    } catch (error) {
      ctx.app.emit('error', error, ctx);
    }
  }
}
