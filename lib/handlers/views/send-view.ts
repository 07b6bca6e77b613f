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
  /** What goes out, which the route may have made more precise. */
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
  // After the body, as Koa 2 calls every object application/json.
  if (!isTyped) ctx.type = fullType(as);
}

function choose(ctx: Context, formats: readonly Format<unknown>[]): Choice | undefined {
  const header = ctx.res.getHeader('content-type');
  const preset = typeof header === 'string' ? readType(header) : undefined;
  const name = typeof ctx.format === 'string' ? ctx.format : undefined;

  // The route's choice is the response's type by now, and says more than its short name does.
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

/** Of formats that all suit the route, `Accept` may still choose a version, or refuse them all. */
function preferred(ctx: Context, formats: readonly Format<unknown>[]): Format<unknown> | undefined {
  const [first] = formats;
  if (first === undefined || (formats.length === 1 && !first.parameters)) return first;
  const agreed = negotiated(ctx, formats);
  if (agreed) return agreed;
  // Unless the header is about other types altogether, and an extension has outranked it.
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
  // Left for Koa to write, the views inside it would no longer know which JSON is meant.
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
