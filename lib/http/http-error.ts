import { STATUS_CODES } from 'node:http';
import { lazy } from '../base/memoize.js';
import { warning } from '../base/orion-error.js';
import { titleize } from '../base/strings.js';

/** The class that `HttpError.of` returns. */
export type HttpErrorClass = new (message?: string | null, payload?: unknown) => HttpError;

// A registered symbol, so that a second copy of the package also recognizes these errors.
const BRAND = Symbol.for('koa-orion.HttpError');

// `ctx.throw` and `http-errors` take the status first. The same call here would give a 500 with the
// message `404`.
const warnAboutStatusArgument = lazy(() =>
  process.emitWarning(
    warning('HttpError takes a message, not a status. Extend HttpError.of(404).'),
  ),
);

// In an interface, because TypeScript then lets a subclass make it either a field or a getter.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export interface HttpError {
  /**
   * Extra data that `renderErrors()` sends to the client as JSON. The default is `null`. A subclass
   * may define it as a getter.
   */
  readonly payload: unknown;
}

/**
 * An error whose status and message are sent to the client. It works with Koa's own error handling.
 *
 * @example
 * class UserNotFound extends HttpError.of(404) {}
 * throw new UserNotFound('No user 42', { id: 42 });
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class HttpError extends Error {
  /**
   * Returns a base class for errors with an HTTP status (400–599) or a websocket close code
   * (4000–4999).
   *
   * @example class OutOfStock extends HttpError.of(409) {}
   */
  static of(code: number): HttpErrorClass {
    const closeCode = code >= 4000 && code <= 4999;
    if (!Number.isInteger(code) || !(closeCode || isErrorStatus(code))) {
      throw new RangeError(
        `An error's code must be 400–599, or 4000–4999 for a websocket. Got ${code}.`,
      );
    }
    const coded = class extends HttpError {
      protected static override readonly code = code;
    };
    return Object.defineProperty(coded, 'name', { value: '' });
  }

  /** The code that instances of this class get. `HttpError.of` overrides it. */
  protected static readonly code: number = 500;

  /** The status or websocket close code that was passed to `HttpError.of`. The default is 500. */
  readonly code: number;
  /** The HTTP status of the response. For a close code such as 4404, it is 404. */
  status: number;
  /** Whether the client may see the message. The default is `true`. */
  expose = true;
  /** The class name in words: `User Not Found`. */
  readonly title: string;

  constructor(message?: string | null, payload: unknown = null) {
    if (new.target === HttpError && isErrorStatus(message)) warnAboutStatusArgument();
    const { code } = new.target;
    const status = [code, code - 4000].find(isErrorStatus) ?? 400;
    const name = new.target === HttpError ? '' : new.target.name;
    const title = titleize(name) || statusText(status);
    // Koa's own error handler sends the message, so there always is one.
    super(message || title);
    this.name = name || 'HttpError';
    this.code = code;
    this.status = status;
    this.title = title;
    // If a subclass defines a getter, `Reflect.set` does nothing, where an assignment would throw.
    Reflect.set(this, 'payload', payload);
  }

  /** An alias of `status`, for Express and `http-errors`. */
  get statusCode(): number {
    return this.status;
  }

  set statusCode(status: number) {
    this.status = status;
  }
}

Object.defineProperty(HttpError.prototype, BRAND, { value: true });
// A minifier renames the class.
Object.defineProperty(HttpError, 'name', { value: 'HttpError' });

export function isHttpError(error: unknown): error is HttpError {
  return typeof error === 'object' && error !== null && BRAND in error;
}

export function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 599;
}

export function statusText(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

// The errors that the router itself throws. Their title is the status text.
export const BadRequest = HttpError.of(400);
export const Forbidden = HttpError.of(403);
export const NotAcceptable = HttpError.of(406);
export const TooLarge = HttpError.of(413);
export const UnsupportedType = HttpError.of(415);
