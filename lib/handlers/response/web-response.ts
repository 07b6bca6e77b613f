import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { Context } from 'koa';
import { hasMethod } from '../../base/objects.js';
import { sendStream } from './streams.js';
import { fromWebStream } from './web-stream.js';

/**
 * These headers describe one connection, which Node manages. HTTP/2 forbids most of them, and Node
 * throws inside the pipe for a `Trailer` without chunked encoding.
 */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

// Both checks use the string tag, because the class may come from another realm or from `undici`.

export function isBlob(value: object): value is Blob {
  return ['Blob', 'File'].includes(tagOf(value)) && hasMethod(value, 'stream');
}

export function isResponse(value: object): value is Response {
  // A node-fetch response has the same tag, but has no web stream and no `getSetCookie`.
  return tagOf(value) === 'Response' && hasMethod((value as Response).headers, 'getSetCookie');
}

function tagOf(value: object): string {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? '';
}

/** The Fetch standard gives a URL to every response that it fetches, and to no other. */
export function isFetched({ url }: Response): boolean {
  return url !== '';
}

export async function sendBlob(ctx: Context, blob: Blob): Promise<void> {
  const hasType = ctx.res.hasHeader('content-type');
  await sendStream(ctx, Readable.fromWeb(blob.stream()));
  if (!hasType && blob.type !== '') ctx.set('Content-Type', blob.type);
  ctx.length = blob.size;
}

/**
 * Sets the headers last, so that they are not sent with an error page if the body fails to start.
 */
export async function sendResponse(ctx: Context, response: Response): Promise<void> {
  if (response.type === 'error') throw new TypeError('The handler returned Response.error().');
  if (response.bodyUsed || response.body?.locked) {
    throw new TypeError('The body of this Response has been read. Return a new one, or a clone().');
  }
  const { status, statusText, headers } = response;
  const body = response.body as ReadableStream<Uint8Array> | null;
  const length = lengthOf(response);
  if (body === null) {
    ctx.body = '';
    ctx.remove('Content-Type');
  } else {
    const isChecked = length !== undefined && ctx.method !== 'HEAD';
    await sendStream(
      ctx,
      fromWebStream(ctx, isChecked ? body.pipeThrough(enforceLength(length)) : body),
    );
  }
  ctx.status = status;
  if (statusText !== '' && ctx.req.httpVersionMajor < 2) ctx.message = statusText;
  if (body !== null || ctx.method === 'HEAD') {
    if (length === undefined) ctx.remove('Content-Length');
    else ctx.length = length;
  }
  copyHeaders(ctx, headers);
}

function copyHeaders(ctx: Context, headers: Headers): void {
  const named =
    headers
      .get('connection')
      ?.toLowerCase()
      .split(/\s*,\s*/) ?? [];
  const leftOut = ['content-length', ...HOP_BY_HOP, ...named];
  for (const [name, value] of headers) {
    if (leftOut.includes(name)) continue;
    if (name === 'set-cookie') ctx.append(name, value);
    else if (name !== 'vary') ctx.set(name, value);
    else if (value !== '') ctx.vary(value);
  }
}

function lengthOf({ headers }: Response): number | undefined {
  const length = headers.get('content-length') ?? '';
  return /^\d+$/.test(length) ? Number(length) : undefined;
}

/**
 * With a wrong length, a client would wait for ever or read the extra bytes as its next response.
 */
function enforceLength(length: number): TransformStream<Uint8Array, Uint8Array> {
  let left = length;
  const refuse = (): never => {
    throw new RangeError(
      `The body of this Response does not have the ${length} bytes of its Content-Length. ` +
        'fetch decompresses bodies, so for a fetched body leave out Content-Length and Content-Encoding.',
    );
  };
  return new TransformStream({
    transform(chunk, next) {
      left -= Buffer.byteLength(chunk);
      if (left < 0) refuse();
      next.enqueue(chunk);
    },
    flush() {
      if (left > 0) refuse();
    },
  });
}
