import type { Context, ExtendableContext, Next } from 'koa';
import { lazy } from '../base/memoize.js';
import { checkKeys } from '../base/orion-error.js';
import { hasResponseBody, isTakenOver } from '../handlers/response-state.js';
import {
  asError,
  type ErrorReport,
  isExpected,
  type KoaError,
  reportOf,
  reportOfStatus,
} from '../http/error-report.js';
import { statusText } from '../http/http-error.js';
import { negotiate } from '../http/negotiate.js';

const OFFERS = [
  { format: 'text', type: 'text/plain' },
  { format: 'json', type: 'application/json' },
  { format: 'html', type: 'text/html' },
  { format: 'problem', type: 'application/problem+json' },
] as const;

// They describe the body that the failed handler was about to send.
const STALE_HEADERS = [
  'Content-Disposition',
  'Content-Encoding',
  'Content-Language',
  'Content-Range',
  'ETag',
  'Expires',
  'Last-Modified',
  'Location',
];

const pages = lazy(() => require('./error-page.js') as typeof import('./error-page.js'));

/**
 * Middleware that renders what is thrown, and any 4xx or 5xx left without a body, as text, JSON,
 * problem details or a page. `verbose` shows unexpected errors, and is on outside production.
 */
export function renderErrors(
  options: { verbose?: boolean } = {},
): (ctx: ExtendableContext, next: Next) => Promise<void> {
  checkKeys(options, ['verbose']);
  return async function renderErrors(given, next) {
    const ctx = given as Context;
    const verbose = options.verbose ?? ctx.app.env !== 'production';
    try {
      await next();
    } catch (thrown) {
      // Too late for another answer; Koa reports the error.
      if (ctx.headerSent) throw thrown;
      return renderThrown(ctx, asError(thrown), verbose);
    }
    if (ctx.status < 400 || isTakenOver(ctx) || hasResponseBody(ctx)) {
      return;
    }
    await render(ctx, reportOfStatus(ctx.status), verbose);
  };
}

async function renderThrown(ctx: Context, error: KoaError, verbose: boolean): Promise<void> {
  const expected = isExpected(error);
  if (!expected) ctx.app.emit('error', error, ctx);
  for (const name of STALE_HEADERS) ctx.remove(name);
  if (!/no-store/.test(String(ctx.response.get('Cache-Control')))) ctx.remove('Cache-Control');
  if (typeof error.expose === 'boolean' && error.headers) setHeaders(ctx, error.headers);
  ctx.respond = true;
  await render(ctx, reportOf(error, verbose), verbose, expected ? undefined : error);
}

async function render(
  ctx: Context,
  report: ErrorReport,
  verbose: boolean,
  unexpected?: Error,
): Promise<void> {
  const { code, name, message } = report;
  const { format, type } = chooseFormat(ctx);
  ctx.status = code;
  ctx.vary('Accept');
  ctx.type = type;
  if (format === 'text') ctx.body = `${code} ${name}${message === null ? '' : ` — ${message}`}`;
  else if (format === 'json') {
    ctx.body = { error: { name, message, code, payload: payloadOf(ctx, report) } };
  } else if (format === 'problem') {
    ctx.body = JSON.stringify(problemOf(report, payloadOf(ctx, report)));
  } else ctx.body = await pages().errorPage(ctx, report, verbose, unexpected);
}

/** A BigInt goes as its digits. A payload that JSON cannot hold at all is left out, and reported. */
function payloadOf(ctx: Context, { name, payload }: ErrorReport): unknown {
  try {
    const text = JSON.stringify([payload], (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return (JSON.parse(text) as unknown[])[0];
  } catch (cause) {
    ctx.app.emit('error', new TypeError(`The payload of ${name} is not JSON.`, { cause }), ctx);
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

function chooseFormat(ctx: Context): (typeof OFFERS)[number] {
  const { format } = ctx as { format?: string };
  const byExtension = OFFERS.find(
    (offer) => offer.format === format && ctx.path.endsWith(`.${format}`),
  );
  const byHeader = negotiate(ctx.req.headers.accept, OFFERS)?.offer ?? OFFERS[0];
  return byHeader.format === 'problem' ? byHeader : (byExtension ?? byHeader);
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
