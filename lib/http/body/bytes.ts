import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliDecompress, inflateRaw, unzip } from 'node:zlib';
import getRawBody from 'raw-body';
import { BadRequest, type HttpError, TooLarge, UnsupportedType } from '../http-error.js';

type Unpack = (packed: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const unzipped: Unpack = promisify(unzip);
const UNPACKERS = new Map<string, Unpack>([
  ['gzip', unzipped],
  ['x-gzip', unzipped],
  ['br', promisify(brotliDecompress)],
  // Some clients leave out the zlib header, whose low four bits are 8 (RFC 9110, 8.4.1.2).
  [
    'deflate',
    (packed, options) =>
      (((packed[0] ?? 0) & 15) === 8 ? unzipped : promisify(inflateRaw))(packed, options),
  ],
]);

/** Whether somebody has had the stream already, in which case waiting for it would hang. */
export function isConsumed(req: IncomingMessage): boolean {
  return req.readableDidRead || req.readableEnded;
}

export function tooLarge(limit: number): HttpError {
  return new TooLarge(`The body is larger than ${limit} bytes`);
}

/** The body without its content coding. The limit holds both before and after unpacking. */
export async function readBytes(req: IncomingMessage, limit: number): Promise<Buffer> {
  const coding = req.headers['content-encoding']?.trim().toLowerCase() || 'identity';
  const unpack = UNPACKERS.get(coding);
  if (unpack === undefined && coding !== 'identity') {
    throw new UnsupportedType(
      `Content-Encoding ${coding} is not supported. Use gzip, deflate or br`,
    );
  }
  const bytes = await getRawBody(req, { limit }).catch((error: { status?: number }) => {
    // Drained, so that a client that is still sending gets to read the answer.
    req.resume();
    throw error.status === 413 ? tooLarge(limit) : new BadRequest('The body was cut short');
  });
  if (unpack === undefined || bytes.length === 0) return bytes;
  return unpack(bytes, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    throw new BadRequest(`The body is not valid ${coding}: ${error.message}`);
  });
}
