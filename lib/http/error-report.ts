import { inspect, types } from 'node:util';
import { isErrorStatus, isHttpError, statusText } from './http-error.js';
import { uploadStatus } from './upload-errors.js';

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
      // A subclass's getter may throw, so it runs only for those who send the payload.
      get payload(): unknown {
        return isHttpError(error) ? (error.payload ?? null) : null;
      },
    };
  }
  // As in Koa, an error's status is the response's. But an HTTP client's is another server's.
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

/** A class that sets no `name` of its own inherits `Error`, which says nothing. */
export function classNameOf(error: Error): string {
  const isNamed = [error, Object.getPrototypeOf(error) as object].some((owner) =>
    Object.hasOwn(owner, 'name'),
  );
  return String((!isNamed && error.constructor.name) || error.name);
}

export function backtraceOf({ stack, message }: Error): string[] {
  // The message may quote a user's text, which must not pass for a frame and name a file to show.
  return String(stack)
    .replace(message, '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => line.trim());
}
