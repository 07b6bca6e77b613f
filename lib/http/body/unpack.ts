import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import { brotliDecompress, inflateRaw, unzip } from 'node:zlib';
import { BadRequest, UnsupportedType } from '../http-error.js';
import { tooLarge } from './limits.js';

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

/** The way to undo a content coding. */
export function unpackerFor(coding: string): (packed: Buffer, limit: number) => Promise<Buffer> {
  const unpack = UNPACKERS.get(coding);
  if (unpack === undefined) {
    throw new UnsupportedType(
      `Content-Encoding ${coding} is not supported. Use gzip, deflate or br`,
    );
  }
  return (packed, limit) => {
    // zlib refuses a limit that no buffer could reach.
    const maxOutputLength = Math.min(limit, constants.MAX_LENGTH);
    return unpack(packed, { maxOutputLength }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
      throw new BadRequest(`The body is not valid ${coding}: ${error.message}`);
    });
  };
}
