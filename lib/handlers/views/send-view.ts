import { types } from 'node:util';
import type { Context } from 'koa';
import { memoize } from '../../base/memoize.js';
import { NotAcceptable } from '../../http/http-error.js';
import { parametersOf, withoutCharset } from '../../http/media-parameters.js';
import {
  bareType,
  formatOf,
  fullType,
  isJson,
  type MediaType,
  typeOfExtension,
} from '../../http/media-type.js';
import { negotiate } from '../../http/negotiate.js';
import { type Format, formatsFor, isNameOf } from './formats.js';
import { Html } from './html.js';
import { withOutputType } from './output-type.js';
import type { BoundView } from './view.js';

interface Choice {
  readonly format: Format<unknown>;
  /** The response's media type. The route may have made it more specific than the format. */
  readonly as: MediaType;
}

const readType = memoize((header): MediaType => {
  const type = bareType(header);
  const parameters = withoutCharset(parametersOf(header));
  const hasParameters = Object.keys(parameters).length > 0;
  return { type, format: formatOf(type), parameters: hasParameters ? parameters : undefined };
});

export function sendView(ctx: Context, view: BoundView<unknown>): void {
  const choice = choose(ctx, view.formats);
  if (choice === undefined) {
    const refusal = new NotAcceptable(`Available as ${view.formats.map(fullType).join(', ')}`);
    // Koa's error handler drops every header but the error's own.
    const vary = ctx.res.getHeader('vary');
    throw vary === undefined ? refusal : Object.assign(refusal, { headers: { Vary: vary } });
  }
  const { format, as } = choice;
  const output = view.render(as, format);
  // Bytes are in whatever charset the route has named.
  const isTyped = types.isUint8Array(output) && !format.parameters && ctx.type === as.type;
  ctx.body = isJson(as.type) ? jsonBody(output, as) : contentBody(output, as);
  // Set the type after the body, because Koa 2 sets application/json for every object.
  if (!isTyped) ctx.type = fullType(as);
}

function choose(ctx: Context, formats: readonly Format<unknown>[]): Choice | undefined {
  const header = ctx.res.getHeader('content-type');
  const preset = typeof header === 'string' ? readType(header) : undefined;
  const name = typeof ctx.format === 'string' ? ctx.format : undefined;

  // The response already has the route's negotiated type, which is more specific than `ctx.format`.
  if (preset && (name === undefined ? preset.format === undefined : isNameOf(name, preset.type))) {
    const fitting = formatsFor(formats, preset);
    if (fitting.length > 0) return sentAs(preset, preferred(ctx, fitting));
    if (name !== undefined && typeOfExtension(name) !== preset.type) return undefined;
  }

  const format =
    name === undefined ? negotiated(ctx, formats) : preferred(ctx, named(formats, name));
  // A handler that has set application/vnd.api+json has said which JSON this is.
  const isKindOfJson = format?.type === 'application/json' && preset && isJson(preset.type);
  return isKindOfJson ? sentAs(preset, format) : format && { format, as: format };
}

function named(formats: readonly Format<unknown>[], name: string): Format<unknown>[] {
  const usual = formats.filter(({ type }) => type === typeOfExtension(name));
  return usual.length > 0 ? usual : formats.filter(({ format }) => format === name);
}

/** When several formats suit the route, `Accept` may still choose a version or reject them all. */
function preferred(ctx: Context, formats: readonly Format<unknown>[]): Format<unknown> | undefined {
  const [first] = formats;
  if (first === undefined || (formats.length === 1 && !first.parameters)) return first;
  const agreed = negotiated(ctx, formats);
  if (agreed) return agreed;
  // If `Accept` lists only unrelated types, the URL's extension has overridden it, so use the first
  // format.
  return negotiate(ctx.req.headers.accept, [{ type: first.type }]) ? undefined : first;
}

function negotiated(
  ctx: Context,
  formats: readonly Format<unknown>[],
): Format<unknown> | undefined {
  ctx.vary('Accept');
  return negotiate(ctx.req.headers.accept, formats)?.offer;
}

function sentAs(preset: MediaType, format: Format<unknown> | undefined): Choice | undefined {
  if (format === undefined) return undefined;
  if (format.parameters === undefined) return { format, as: preset };
  return { format, as: { ...preset, parameters: { ...preset.parameters, ...format.parameters } } };
}

/** Objects stay objects, for the middleware that reads or wraps `ctx.body`. */
function jsonBody(value: unknown, as: MediaType): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Html) {
    return JSON.stringify(value ?? null);
  }
  if (as.type === 'application/json' && !as.parameters) return value;
  // Serialize now. When Koa does it later, nested views no longer know which JSON type was chosen.
  const text = withOutputType(as, () => JSON.stringify(value));
  return /^[[{]/.test(text) ? JSON.parse(text) : text;
}

function contentBody(content: unknown, as: MediaType): unknown {
  if (types.isUint8Array(content)) {
    return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  }
  if (!/^utf-?8$/i.test(as.parameters?.charset ?? 'utf-8')) {
    throw new TypeError(
      `A string is sent as UTF-8, so a view's ${fullType(as)} must return bytes.`,
    );
  }
  return content;
}
