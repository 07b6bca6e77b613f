import { inspect, types } from 'node:util';
import { isErrorStatus, isHttpError, statusText } from './http-error.js';
import { uploadStatus } from './upload-errors.js';

/** The details of an error that are sent to the client. */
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

function statusOf(error: KoaError): number {
  return [error.status, error.statusCode].find(isErrorStatus) ?? uploadStatus(error) ?? 500;
}

/** Whether the error was meant for the client. Body parsers mark bad JSON by its status alone. */
export function isExpected(error: KoaError): boolean {
  if (error.name === 'SyntaxError' && error.status === 400) return true;
  if (error.expose === undefined && uploadStatus(error)) return statusOf(error) < 500;
  return error.expose === true && isErrorStatus(error.status ?? error.statusCode);
}

export function reportOfStatus(code: number): ErrorReport {
  return { code, name: statusText(code), message: null, payload: null };
}

export function reportOf(error: KoaError, verbose: boolean): ErrorReport {
  if (isExpected(error)) {
    const code = statusOf(error);
    const name = isHttpError(error) ? error.title : statusText(code);
    return {
      code,
      name,
      message: messageOf(error, name),
      // A subclass's getter may throw, so it is called only when the payload is needed.
      get payload(): unknown {
        return isHttpError(error) ? (error.payload ?? null) : null;
      },
    };
  }
  // As in Koa, the error's status becomes the response's status. An error with a `response` comes
  // from an HTTP client, so its status belongs to another server and is not used.
  const bare = reportOfStatus('response' in error ? 500 : statusOf(error));
  if (!verbose) return bare;
  return {
    ...bare,
    message: messageOf(error, bare.name),
    payload: { class: classNameOf(error), backtrace: backtraceOf(error) },
  };
}

function messageOf({ message }: Error, name: string): string | null {
  return message === name ? null : message || null;
}

/**
 * Prefers the class name when the class sets no `name`, because the inherited `Error` is not
 * useful.
 */
export function classNameOf(error: Error): string {
  const isNamed = [error, Object.getPrototypeOf(error) as object].some((owner) =>
    Object.hasOwn(owner, 'name'),
  );
  return String((!isNamed && error.constructor.name) || error.name);
}

export function backtraceOf({ stack, message }: Error): string[] {
  // The message may contain user input. Remove it, so that it cannot pose as a stack frame and
  // choose a file for the error page to show.
  return String(stack)
    .replace(message, '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => line.trim());
}
