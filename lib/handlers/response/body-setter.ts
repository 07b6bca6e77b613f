import { Stream } from 'node:stream';
import type { Context, Response } from 'koa';
import { originalOf } from '../../base/original.js';
import { isJson } from '../../http/media-type.js';
import { Html } from '../views/html.js';
import { throwIfSendable } from './sendable.js';

const ORIGINAL = Symbol('original body');

type Watched = Response & { [ORIGINAL]: object };

const BODY: PropertyDescriptor & ThisType<Watched> = {
  configurable: true,
  get(): unknown {
    return Reflect.get(this[ORIGINAL], 'body', this);
  },
  set(body: unknown) {
    Reflect.set(this[ORIGINAL], 'body', prepare(this, body), this);
  },
};

/** Intercepts each assignment to this request's `ctx.body`, before Koa handles it. */
export function interceptBodySetter({ response }: Context): void {
  if (ORIGINAL in response) return;
  (response as Watched)[ORIGINAL] = originalOf(response, 'body');
  Object.defineProperty(response, 'body', BODY);
}

/** Sets the type for an `html` fragment, and returns the text to send. */
export function htmlBody(response: Response, fragment: Html): string {
  if (response.type === '' || isJson(response.type)) response.type = 'html';
  return fragment.toHTML();
}

function prepare(response: Response, body: unknown): unknown {
  if (typeof body !== 'object' || body === null) return body;
  if (body instanceof Html) return htmlBody(response, body);
  throwIfSendable(body);
  // Otherwise a stream that fails while the handler is still running would end the process.
  if (body instanceof Stream) body.off('error', ignore).on('error', ignore);
  return body;
}

function ignore(): void {
  // The stream keeps its error, and `watchBodyStream` reports it.
}
