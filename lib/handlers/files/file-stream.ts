import type { FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { ByteRange } from './range.js';

const CHUNK = 64 * 1024;

/**
 * Streams a byte range and closes the handle. If the file has shrunk, Node's own stream ends
 * without an error, and the client would wait for the rest of `Content-Length`.
 */
export function fileStream(handle: FileHandle, { start, end }: ByteRange): Readable {
  let position = start;
  return new Readable({
    highWaterMark: CHUNK,
    read() {
      if (position > end) return void this.push(null);
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK, end + 1 - position));
      handle
        .read(chunk, 0, chunk.length, position)
        .then(({ bytesRead }) => {
          if (bytesRead === 0) throw new Error('The file shrank while it was being sent.');
          position += bytesRead;
          this.push(chunk.subarray(0, bytesRead));
        })
        .catch((error: Error) => this.destroy(error));
    },
    destroy(error, done) {
      handle.close().then(
        () => done(error),
        (failure: Error) => done(error ?? failure),
      );
    },
  });
}
