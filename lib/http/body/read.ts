import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import { UnsupportedType } from '../http-error.js';
import { bareType, isJson } from '../media-type.js';
import { isConsumed, readBytes, tooLarge } from './bytes.js';
import { parseFields } from './fields.js';
import { hasBody } from './has-body.js';
import { checkJson, parseJson } from './json.js';
import { charsetOf, decodeText } from './text.js';

export type BodyKind = 'json' | 'form';

/** Where Koa's body parsers leave their work. */
export interface ParsedRequest {
  body?: unknown;
  rawBody?: unknown;
}

export const BODY_TYPES = { json: 'application/json', form: 'application/x-www-form-urlencoded' };

/** Bodies that method override has parsed, by `koa-bodyparser`'s rules and not an endpoint's. */
export const parsedForOverride = new WeakSet<object>();

export function kindOf(ctx: Context): BodyKind | undefined {
  const type = bareType(ctx.get('Content-Type'));
  if (isJson(type)) return 'json';
  // We do not read multipart, but the app's upload middleware may have.
  return type === BODY_TYPES.form || (type === 'multipart/form-data' && isParsed(ctx))
    ? 'form'
    : undefined;
}

/** A parser that skips a type sets the body to `{}`, which must not pass for the client's. */
export function isParsed(ctx: Context, body = (ctx.request as ParsedRequest).body): boolean {
  if (isConsumed(ctx.req)) return true;
  return (
    body !== undefined && body !== null && !(isPlainObject(body) && Object.keys(body).length === 0)
  );
}

/** Takes over what an Express parser has left on the request, unless that is the empty `{}`. */
export function adoptBody(ctx: Context): void {
  const { body } = ctx.req as ParsedRequest;
  if (body !== undefined && isParsed(ctx, body)) (ctx.request as ParsedRequest).body = body;
}

/** The body as JSON or a form, whoever has read it. `undefined` if it is empty. */
export async function readBody(ctx: Context, kind: BodyKind, limit: number): Promise<unknown> {
  if (!hasBody(ctx.req) && !isParsed(ctx)) return undefined;
  if (Number(ctx.get('Content-Length')) > limit) throw tooLarge(limit);
  const value = isParsed(ctx) ? reuse(ctx, kind, limit) : await readFresh(ctx, kind, limit);
  if (kind === 'json') checkJson(value);
  return value;
}

async function readFresh(ctx: Context, kind: BodyKind, limit: number): Promise<unknown> {
  const text = textOf(ctx, await readBytes(ctx.req, limit));
  const body = parse(ctx, kind, text);
  Object.assign(ctx.request, { body, rawBody: text });
  return body;
}

/** What the app's parser made of the body if it read it the same way, or else the raw text it kept. */
function reuse(ctx: Context, kind: BodyKind, limit: number): unknown {
  const { body, rawBody } = ctx.request as ParsedRequest;
  const raw = [rawBody, body].find((it) => typeof it === 'string' || Buffer.isBuffer(it));
  if (raw !== undefined && Buffer.byteLength(raw) > limit) throw tooLarge(limit);
  const isValue = body !== undefined && body !== raw && !Buffer.isBuffer(body);
  if (isValue && kindOf(ctx) === kind && !parsedForOverride.has(ctx.request)) return body;
  if (raw !== undefined) return parse(ctx, kind, textOf(ctx, raw));
  if (!hasBody(ctx.req)) return undefined;
  throw new UnsupportedType(
    `The app has already read the body, but not as ${kind}. Send it as ${BODY_TYPES[kind]}`,
  );
}

function textOf(ctx: Context, raw: string | Buffer): string {
  return typeof raw === 'string' ? raw : decodeText(raw, charsetOf(ctx.get('Content-Type')));
}

function parse(ctx: Context, kind: BodyKind, text: string): unknown {
  return kind === 'json'
    ? parseJson(text)
    : parseFields(text, 'form', charsetOf(ctx.get('Content-Type')));
}
