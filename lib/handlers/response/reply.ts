import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import { wrongType } from '../../base/orion-error.js';
import { sendReturned } from './returned-value.js';
import { sendJson } from './send-json.js';
import { SEND } from './sendable.js';

type ReplyHeaders = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** A status, a body and headers, for a handler to return. `reply()` makes it. */
export class Reply<Status extends number = number, Body = unknown> {
  constructor(
    /** The status of the response. */
    readonly status: Status,
    /** Anything that a handler may return. */
    readonly body: Body,
    /** The headers to set. */
    readonly headers: ReplyHeaders,
  ) {}

  /** Makes this reply the response. */
  [SEND](ctx: Context): Promise<void> | undefined {
    const { status, body } = this as Reply;
    ctx.status = status;
    setHeaders(ctx, this.headers);
    if (typeof body === 'number' || typeof body === 'boolean') sendJson(ctx, body);
    else if (body === undefined || body === null) sendEmpty(ctx);
    else return sendReturned(ctx, body);
    return undefined;
  }

  /** Throws, because Koa would otherwise send the three fields as JSON. */
  toJSON(): never {
    throw new TypeError(
      'Return reply(…) from the handler. It cannot be ctx.body, or a part of it.',
    );
  }
}

/**
 * Makes a response with a status, a body and headers. Return it from a handler. If an endpoint has
 * a `returns` schema for each status, the status selects the schema.
 *
 * @example reply(201, post, { Location: `/posts/${post.id}` })
 */
export function reply<const Status extends number, const Body = undefined>(
  status: Status,
  body?: Body,
  headers: ReplyHeaders = {},
): Reply<Status, Body> {
  if (!Number.isInteger(status) || status < 200 || status > 599) {
    throw wrongType('The status of reply()', 'a number from 200 to 599', status);
  }
  if (!isPlainObject(headers)) throw wrongType('The headers of reply()', 'a plain object', headers);
  return new Reply(status, body as Body, headers);
}

export function setHeaders({ response }: Context, headers: ReplyHeaders): void {
  for (const [name, value] of Object.entries(headers)) {
    if (value === undefined) continue;
    const text = typeof value === 'object' ? [...value] : String(value);
    // Cookies that middleware has set must stay.
    if (name.toLowerCase() === 'set-cookie') response.append(name, text);
    else response.set(name, text);
  }
}

/**
 * Sends an empty body, where Koa would send the status text. `renderErrors()` handles error
 * statuses.
 */
export function sendEmpty({ response }: Context): void {
  if (response.status >= 400) return;
  response.body = '';
  response.remove('Content-Type');
}
