import type { Context } from 'koa';
import { isThenable } from '../base/objects.js';
import { pascalCase } from '../base/strings.js';
import { asError, type ErrorReport } from '../http/error-report.js';
import { statusText } from '../http/http-error.js';
import { ValidationError } from '../http/validation-error.js';
import type { ErrorDetails } from '../route/error-format.js';

/** The body of an error in the `'json'` format. */
export function jsonOf(ctx: Context, report: ErrorReport): object {
  const { name, message, code } = report;
  return { error: { name, message, code, payload: payloadOf(ctx, report) } };
}

/**
 * The body in RFC 9457's format. The type `about:blank` requires the status text as the title, so a
 * named error gets its own type.
 */
export function problemOf(ctx: Context, report: ErrorReport): object {
  const { code, name, message } = report;
  const slug = encodeURIComponent(name.toWellFormed().toLowerCase().replaceAll(' ', '-'));
  return {
    type: name === statusText(code) ? 'about:blank' : `/problems/${slug}`,
    title: name,
    status: code,
    detail: message ?? undefined,
    payload: payloadOf(ctx, report) ?? undefined,
  };
}

/** What the `body` function of a custom format is given. */
export function detailsOf(ctx: Context, report: ErrorReport, error?: Error): ErrorDetails {
  const issues = error instanceof ValidationError ? error.issues : undefined;
  const isByStatus = report.name === statusText(report.code);
  const name = isByStatus ? pascalCase(report.name) : report.name.replaceAll(' ', '');
  return {
    name: issues ? 'ValidationError' : name,
    status: report.code,
    message: report.message ?? report.name,
    payload: payloadOf(ctx, report),
    issues,
  };
}

/**
 * Converts a BigInt to a string. A payload that is not valid JSON is reported and becomes `null`.
 */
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
