import { inspect, types } from 'node:util';
import { isErrorStatus, isHttpError, statusText } from './http-error.js';

/** What a client is told of an error. */
export interface ErrorReport {
  readonly code: number;
  readonly name: string;
  readonly message: string | null;
  readonly payload: unknown;
}

/** What Koa and `http-errors` may put on an error. */
export interface KoaError extends Error {
  status?: unknown;
  statusCode?: unknown;
  expose?: unknown;
  headers?: Record<string, string | string[]>;
}

export function asError(thrown: unknown): KoaError {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown;
  return new Error(`Something other than an error was thrown: ${inspect(thrown)}`);
}

function statusOf({ status, statusCode }: KoaError): number {
  return [status, statusCode].find(isErrorStatus) ?? 500;
}

/** Whether the error was meant for the client. Body parsers mark bad JSON by its status alone. */
export function isExpected(error: KoaError): boolean {
  if (error.name === 'SyntaxError' && error.status === 400) return true;
  return error.expose === true && isErrorStatus(error.status ?? error.statusCode);
}

export function reportOfStatus(code: number): ErrorReport {
  return { code, name: statusText(code), message: null, payload: null };
}

export function reportOf(error: KoaError, verbose: boolean): ErrorReport {
  if (isExpected(error)) {
    const code = statusOf(error);
    const { title: name, payload } = isHttpError(error)
      ? error
      : { title: statusText(code), payload: null };
    return {
      code,
      name,
      message: error.message === name ? null : error.message || null,
      payload: payload ?? null,
    };
  }
  // As in Koa, an error's status is the response's. But an HTTP client's is another server's.
  const bare = reportOfStatus('response' in error ? 500 : statusOf(error));
  if (!verbose) return bare;
  const backtrace = (error.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => line.trim());
  return {
    ...bare,
    message: error.message === bare.name ? null : error.message || null,
    payload: { backtrace },
  };
}
