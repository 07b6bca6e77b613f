import type { FileHandle } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import type { Context } from 'koa';
import { memoize } from '../../base/memoize.js';
import { headerFor, typeOfExtension } from '../../http/media-type.js';
import { forbidTransform } from '../response/no-transform.js';
import { hasStatus } from '../response/response-state.js';
import { watchStream } from '../response/streams.js';
import type { Snapshot } from './cache.js';
import { fileStream } from './file-stream.js';
import type { FoundFile } from './find-file.js';
import { openFile } from './open-file.js';
import { allowsRange, failedPrecondition, type Validators } from './preconditions.js';
import { type ByteRange, parseRange } from './range.js';

const EMPTY_BODY = Buffer.alloc(0);

/** The headers that do not come from the file's content. */
export interface FileHeaders {
  readonly type: string | undefined;
  readonly cacheControl: string;
  readonly encoding?: string | undefined;
  readonly disposition?: string | undefined;
}

const typeFor = memoize((extension) => {
  const type = typeOfExtension(extension);
  return { header: type && headerFor(type) };
});

/** The `Content-Type` for a file's name, if its extension is known. */
export function contentTypeOf(name: string): string | undefined {
  return typeFor(extname(name)).header;
}

/** Sends a file. Returns false and leaves the response unchanged if the file no longer exists. */
export async function sendFile(
  ctx: Context,
  found: FoundFile,
  fileHeaders: FileHeaders,
): Promise<boolean> {
  const { cachedSnapshot } = found;
  const opened = cachedSnapshot?.bytes
    ? { snapshot: cachedSnapshot, content: cachedSnapshot.bytes }
    : await openFile(found);
  if (opened === undefined) return false;
  const { snapshot, content } = opened;

  const validators = isPlainRead(ctx) ? validatorsOf(ctx, snapshot) : undefined;
  const outcome = validators && evaluate(ctx, validators, snapshot.size);
  const part = typeof outcome === 'object' ? outcome : undefined;
  const range = part ?? { start: 0, end: snapshot.size - 1 };
  let body: Buffer | Readable = EMPTY_BODY;
  if (Buffer.isBuffer(content)) body = part ? content.subarray(part.start, part.end + 1) : content;
  else if (typeof outcome === 'number' || ctx.method === 'HEAD') await content.close();
  else body = await startStream(ctx, content, range);

  // Set the headers only after everything that can fail, or an error page would be sent with them.
  if (ctx.res.headersSent) ctx.body = body;
  else if (outcome === 412 || outcome === 416) refuse(ctx, outcome, snapshot.size);
  else {
    setCacheHeaders(ctx, fileHeaders, validators);
    if (outcome === 304) ctx.status = 304;
    else setContent(ctx, fileHeaders, body, range);
    if (part) setPart(ctx, part, snapshot.size);
    if (validators && outcome !== 304) markNotFresh(ctx);
  }
  return true;
}

/** Conditional and range headers do not apply to an error page or to the response to a POST. */
function isPlainRead(ctx: Context): boolean {
  if (ctx.res.headersSent) return false;
  return (ctx.method === 'GET' || ctx.method === 'HEAD') && (!hasStatus(ctx) || ctx.status === 200);
}

/** Validators that the app has set take priority over the file's own. */
function validatorsOf({ res }: Context, snapshot: Snapshot): Validators {
  const [etag, lastModified] = [res.getHeader('etag'), res.getHeader('last-modified')];
  if (etag === undefined && lastModified === undefined) return snapshot;
  return {
    etag: String(etag ?? snapshot.etag),
    lastModified: String(lastModified ?? snapshot.lastModified),
    supersededDate: lastModified === undefined ? snapshot.supersededDate : -Infinity,
  };
}

/** Returns a status that has no body, the range to send, or `undefined` for the whole file. */
function evaluate(
  { method, req: { headers } }: Context,
  validators: Validators,
  size: number,
): 304 | 412 | 416 | ByteRange | undefined {
  const failed = failedPrecondition(headers, validators);
  if (failed || method !== 'GET' || headers.range === undefined) return failed;
  const range = allowsRange(headers, validators) ? parseRange(headers.range, size) : undefined;
  return range === 'unsatisfiable' ? 416 : range;
}

/**
 * Waits for the stream to start before it becomes the body. Otherwise Koa 2 would handle an early
 * error itself and bypass the error middleware.
 */
async function startStream(ctx: Context, handle: FileHandle, range: ByteRange): Promise<Readable> {
  const stream = fileStream(handle, range);
  await watchStream(ctx, stream);
  return stream;
}

function refuse({ response }: Context, status: 412 | 416, size: number): void {
  response.status = status;
  response.body = EMPTY_BODY;
  response.remove('Content-Type');
  if (status === 416) response.set('Content-Range', `bytes */${size}`);
}

function setCacheHeaders(
  { res }: Context,
  { cacheControl }: FileHeaders,
  validators: Validators | undefined,
): void {
  if (!res.hasHeader('cache-control')) res.setHeader('Cache-Control', cacheControl);
  if (validators === undefined) return;
  res.setHeader('ETag', validators.etag);
  res.setHeader('Last-Modified', validators.lastModified);
  res.setHeader('Accept-Ranges', 'bytes');
}

function setContent(
  { res, response }: Context,
  { type = 'application/octet-stream', encoding, disposition }: FileHeaders,
  body: Buffer | Readable,
  { start, end }: ByteRange,
): void {
  if (!res.hasHeader('content-type')) res.setHeader('Content-Type', type);
  if (encoding) res.setHeader('Content-Encoding', encoding);
  if (disposition) res.setHeader('Content-Disposition', disposition);
  response.body = body;
  if (body === EMPTY_BODY || !Buffer.isBuffer(body)) response.length = end + 1 - start;
}

/**
 * `koa-conditional-get` reads `ctx.fresh`, which would trust a date that two versions of the file
 * share.
 */
function markNotFresh({ req: { headers }, request }: Context): void {
  if (headers['if-modified-since'] === undefined || headers['if-none-match'] !== undefined) return;
  Object.defineProperty(request, 'fresh', { value: false, configurable: true });
}

function setPart(ctx: Context, { start, end }: ByteRange, size: number): void {
  const { response } = ctx;
  response.status = 206;
  response.set('Content-Range', `bytes ${start}-${end}/${size}`);
  // The range refers to uncompressed bytes, but most compression middleware would still compress
  // it.
  if (!['', 'identity'].includes(ctx.get('Accept-Encoding'))) forbidTransform(ctx);
}
