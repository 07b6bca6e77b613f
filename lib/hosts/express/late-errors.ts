import type { Context } from 'koa';
import { asError } from '../../http/error-report.js';

const watchedResponses = new WeakSet<object>();

/**
 * Handles errors that arrive after a handler has finished, such as a timeout's `next(error)`. As in
 * Express, the error fails the request if no response has been sent yet. Otherwise it is reported.
 */
export class LateErrors {
  readonly #ctx: Context;
  #interrupt: ((error: unknown) => void) | undefined;

  constructor(ctx: Context) {
    this.#ctx = ctx;
    if (watchedResponses.has(ctx.res)) return;
    watchedResponses.add(ctx.res);
    // Node emits an error here for a write after the end. Without a listener, it would end the
    // process.
    ctx.res.on('error', (error) => this.#report(error));
  }

  add(error: unknown): void {
    // Deferred, so that a route that responds immediately wins, as it would in Express.
    setImmediate(() => {
      const { respond, headerSent, writable } = this.#ctx;
      if (headerSent || !writable) this.#report(error);
      else if (this.#interrupt) this.#interrupt(error);
      // Koa will not send this response, so it might never end otherwise.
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
