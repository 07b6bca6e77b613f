import type { Context } from 'koa';
import { lazy } from '../../base/memoize.js';
import { isPlainObject } from '../../base/objects.js';
import { warning } from '../../base/orion-error.js';
import { UnsupportedType } from '../http-error.js';
import { bareType, isJson } from '../media-type.js';
import { adoptMultipart, adoptUrlEncoded } from './adopt-form.js';
import { checkLength, codingOf, isConsumed, readBytes } from './bytes.js';
import { parseFields, withoutTrailingNewline } from './fields.js';
import { hasBody } from './has-body.js';
import { checkJson, parseJson } from './json.js';
import { filesTooLarge, tooLarge } from './limits.js';
import type { IsRecord } from './nest.js';
import { sizeOfFields, sizeOfFiles, sizeOfJson } from './parsed.js';
import { charsetOf, decodeText } from './text.js';
import type { UploadRules } from './upload-options.js';

export type BodyKind = 'json' | 'form';

/** How to read a body. */
export interface ReadOptions {
  readonly kind: BodyKind;
  readonly limit: number;
  readonly isRecord?: IsRecord | undefined;
  /** If set, a multipart form's files go to disk, and `limit` counts only its other fields. */
  readonly uploads?: UploadRules | undefined;
}

/** The properties that Koa's body parsers set on `ctx.request`. */
export interface ParsedRequest {
  body?: unknown;
  rawBody?: unknown;
}

export const BODY_TYPES = { json: 'application/json', form: 'application/x-www-form-urlencoded' };
export const MULTIPART = 'multipart/form-data';

/**
 * The raw body of a form that method override has read. It was parsed by `koa-bodyparser`'s rules,
 * so an endpoint parses it again.
 */
export const readForOverride = new WeakMap<object, Buffer>();

const multipart = lazy(() => require('./multipart.js') as typeof import('./multipart.js'));
const toDisk = lazy(() => require('./uploads/store.js') as typeof import('./uploads/store.js'));

const warnAboutUploadMiddleware = lazy(() =>
  process.emitWarning(
    warning(
      'An endpoint with `uploads` got no files, because middleware such as multer or koa-body had already read them. Do not run that middleware on this route.',
    ),
  ),
);

export function kindOf(ctx: Context): BodyKind | undefined {
  const type = bareType(typeOf(ctx));
  if (isJson(type)) return 'json';
  return type === BODY_TYPES.form || type === MULTIPART ? 'form' : undefined;
}

/**
 * Whether the body has been read. `{}` alone does not count: a parser sets it for a type that it
 * skips.
 */
export function isParsed(ctx: Context, body = (ctx.request as ParsedRequest).body): boolean {
  if (isConsumed(ctx.req)) return true;
  return (
    body !== undefined && body !== null && !(isPlainObject(body) && Object.keys(body).length === 0)
  );
}

/**
 * Copies the body from an Express parser to `ctx.request`, unless the parser skipped the request.
 */
export function adoptBody(ctx: Context): void {
  const { body } = ctx.req as ParsedRequest;
  if (body !== undefined && isParsed(ctx, body)) (ctx.request as ParsedRequest).body = body;
}

/**
 * Returns the JSON or form body, even if another parser has read it, or `undefined` if it is empty.
 * The result is a promise only if the body still has to be read.
 */
export function readBody(ctx: Context, options: ReadOptions): unknown {
  if (isParsed(ctx)) return reuse(ctx, options);
  if (!hasBody(ctx.req)) return undefined;
  if (isMultipart(ctx, options)) return readMultipart(ctx, options);
  checkLength(ctx.req, options.limit);
  return readText(ctx, options);
}

function readText(ctx: Context, options: ReadOptions): Promise<unknown> {
  return readBytes(ctx.req, options.limit, (bytes) => {
    const request = ctx.request as ParsedRequest;
    const text = textOf(ctx, bytes);
    request.body = parse(ctx, options, text);
    request.rawBody = text;
    return request.body;
  });
}

/** `raw` is the body if the app has buffered it, as `express.raw()` does. */
async function readMultipart(ctx: Context, options: ReadOptions, raw?: Buffer): Promise<unknown> {
  const { limit, uploads } = options;
  const parts = await (uploads
    ? toDisk().storeParts(ctx, limit, uploads, raw)
    : multipart().readParts(ctx.req, limit, raw));
  const form = multipart().formOf(parts, typeOf(ctx), options.isRecord);
  if (raw === undefined) (ctx.request as ParsedRequest).body = form;
  return form;
}

/**
 * Uses the result of the app's parser if it parsed the same kind of body. Otherwise parses the raw
 * body that the parser kept.
 */
function reuse(ctx: Context, options: ReadOptions): unknown {
  const { kind, limit } = options;
  const { body, rawBody } = ctx.request as ParsedRequest;
  const overridden = readForOverride.get(ctx.request);
  const raw = [overridden, rawBody, body].find(
    (it) => typeof it === 'string' || Buffer.isBuffer(it),
  );
  const isValue = body !== undefined && body !== raw && !Buffer.isBuffer(body);
  if (isMultipart(ctx, options)) {
    if (isValue) return reuseMultipart(ctx, options, body);
    if (Buffer.isBuffer(raw)) return readMultipart(ctx, options, raw);
  } else {
    checkLength(ctx.req, limit);
    if (raw !== undefined && Buffer.byteLength(raw) > limit) throw tooLarge(limit);
    if (isValue && kindOf(ctx) === kind && !overridden) return reuseValue(ctx, options, body, raw);
    if (raw !== undefined) return parse(ctx, options, textOf(ctx, raw));
  }
  if (!hasBody(ctx.req)) return undefined;
  throw new UnsupportedType(
    `The app has already read the body, but not as ${kind}. Send it as ${BODY_TYPES[kind]}`,
  );
}

function reuseValue(
  ctx: Context,
  options: ReadOptions,
  body: unknown,
  raw: string | Buffer | undefined,
): unknown {
  const { kind, limit, isRecord } = options;
  if (kind === 'json') checkJson(body);
  if (raw === undefined && hasUnknownSize(ctx)) {
    const size = kind === 'json' ? sizeOfJson(body) : sizeOfFields(body);
    if (size > limit) throw tooLarge(limit);
  }
  if (kind === 'json') return body;
  const text = raw === undefined ? undefined : textOf(ctx, raw);
  const source = text === undefined ? undefined : { text, parse: () => parse(ctx, options, text) };
  return adoptUrlEncoded(body, isRecord, source);
}

/** The files are where the upload middleware has put them, so `limit` counts only the fields. */
function reuseMultipart(ctx: Context, options: ReadOptions, body: unknown): unknown {
  const { limit, isRecord, uploads } = options;
  if (sizeOfFields(body) > limit) throw tooLarge(limit);
  const stored = uploads ? sizeOfFiles(ctx) : 0;
  if (uploads && stored > 0) {
    warnAboutUploadMiddleware();
    if (stored > uploads.limit) throw filesTooLarge(uploads.limit);
  }
  return adoptMultipart(body, isRecord);
}

function hasUnknownSize({ req }: Context): boolean {
  return hasBody(req) && (req.headers['content-length'] === undefined || !!codingOf(req));
}

function isMultipart(ctx: Context, { kind }: ReadOptions): boolean {
  return kind === 'form' && bareType(typeOf(ctx)) === MULTIPART;
}

function typeOf(ctx: Context): string {
  return ctx.req.headers['content-type'] ?? '';
}

function textOf(ctx: Context, raw: string | Buffer): string {
  return typeof raw === 'string' ? raw : decodeText(raw, charsetOf(typeOf(ctx)));
}

function parse(ctx: Context, { kind, isRecord }: ReadOptions, text: string): unknown {
  if (kind === 'form') {
    return parseFields(withoutTrailingNewline(text), 'form', isRecord, charsetOf(typeOf(ctx)));
  }
  return parseJson(text);
}
