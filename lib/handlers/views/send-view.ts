import type { Context } from 'koa';
import { NotAcceptable } from '../../http/http-error.js';
import { isJson, typeOfExtension } from '../../http/media-type.js';
import { negotiate } from '../../http/negotiate.js';
import type { BoundView, ViewFormat } from './view.js';

const TYPES = { json: 'application/json', html: 'text/html', text: 'text/plain' };

export function sendView(ctx: Context, view: BoundView<unknown>): void {
  const offers = view.formats.map((format) => ({ format, type: TYPES[format] }));
  const format = choose(ctx, offers);
  if (format === undefined) {
    throw new NotAcceptable(`Available as ${offers.map(({ type }) => type).join(', ')}`);
  }
  const body = render(view, format);
  // A route that offers application/vnd.api+json has said which JSON this is.
  if (format !== 'json' || !isJson(ctx.type)) ctx.type = TYPES[format];
  ctx.body = body;
}

function choose(
  ctx: Context,
  offers: readonly { format: ViewFormat; type: string }[],
): ViewFormat | undefined {
  if (typeof ctx.format === 'string') {
    const wanted = typeOfExtension(ctx.format);
    return offers.find(({ type }) => type === wanted)?.format;
  }
  ctx.vary('Accept');
  return negotiate(ctx.req.headers.accept, offers)?.offer.format;
}

function render(view: BoundView<unknown>, format: ViewFormat): string | object {
  if (format === 'html') return view.toHTML();
  if (format === 'text') return view.toString();
  const value = view.toJSON();
  // Objects stay objects, for the middleware that reads or wraps `ctx.body`.
  return typeof value === 'object' && value !== null ? value : JSON.stringify(value ?? null);
}
