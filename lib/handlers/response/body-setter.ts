import { Stream } from 'node:stream';
import type { Context, Response } from 'koa';
import { accessorReplacer } from '../../base/original.js';
import { isJson } from '../../http/media-type.js';
import { Html } from '../views/html.js';
import { throwIfSendable } from './sendable.js';

const IS_INTERCEPTED = Symbol('body is intercepted');

type Marked = Response & { [IS_INTERCEPTED]?: true };

const replaceBody = accessorReplacer('body', (original) => ({
  get body(): unknown {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-member-access
    return super.body as unknown;
  },
  set body(body: unknown) {
    Reflect.set(original, 'body', prepare(this as Response, body), this);
  },
}));

/** Intercepts each assignment to this request's `ctx.body`, before Koa handles it. */
export function interceptBodySetter(ctx: Context): void {
  const response: Marked = ctx.response;
  if (response[IS_INTERCEPTED]) return;
  response[IS_INTERCEPTED] = true;
  replaceBody(response);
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
