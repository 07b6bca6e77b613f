import type { Context } from 'koa';
import { asError } from '../../http/error-report.js';

const heard = new WeakSet<object>();

/**
 * The errors of a handler that has had its turn, such as a timeout's `next(error)`. As in Express,
 * one fails the request if that is still without an answer. Otherwise it is reported.
 */
export class LateErrors {
  readonly #ctx: Context;
  #interrupt: ((error: unknown) => void) | undefined;

  constructor(ctx: Context) {
    this.#ctx = ctx;
    if (heard.has(ctx.res)) return;
    heard.add(ctx.res);
    // Node raises a write after the end here, and ends the process if nobody listens.
    ctx.res.on('error', (error) => this.#report(error));
  }

  add(error: unknown): void {
    // A route that answers at once is first, as it would be in Express.
    setImmediate(() => {
      const { respond, headerSent, writable } = this.#ctx;
      if (headerSent || !writable) this.#report(error);
      else if (this.#interrupt) this.#interrupt(error);
      // Koa has let go of the response, so nobody else may ever end it.
      else if (respond === false) this.#ctx.onerror(asError(error));
      else this.#report(error);
    });
  }

  /** Waits for the rest of the middleware, or for a late error if that comes first. */
  during(rest: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#interrupt = (error) => {
        rest.catch((another: unknown) => this.#report(another));
        reject(error);
      };
      rest.then(resolve, reject);
    }).finally(() => (this.#interrupt = undefined));
  }

  #report(error: unknown): void {
    this.#ctx.app.emit('error', asError(error), this.#ctx);
  }
}
