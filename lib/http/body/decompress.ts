import type { Transform } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import { BadRequest, UnsupportedType } from '../http-error.js';
import type { Sink } from './bytes.js';

const DECOMPRESSORS = new Map<string, (firstByte: number) => Transform>([
  ['gzip', () => createUnzip()],
  ['x-gzip', () => createUnzip()],
  ['br', () => createBrotliDecompress()],
  // Some clients leave out the zlib header, whose low four bits are 8 (RFC 9110, 8.4.1.2).
  ['deflate', (firstByte) => ((firstByte & 15) === 8 ? createUnzip() : createInflateRaw())],
]);

/** Gives `read` a sink that decompresses a body as it arrives, and passes it on to `sink`. */
export async function decompressing<T>(
  coding: string,
  sink: Sink<T>,
  read: (compressed: Sink<T>) => Promise<T>,
): Promise<T> {
  const create = DECOMPRESSORS.get(coding);
  if (create === undefined) {
    throw new UnsupportedType(
      `Content-Encoding ${coding} is not supported. Use gzip, deflate or br`,
    );
  }
  let stream: Transform | undefined;
  let copying: Promise<void> | undefined;
  let wake = (): void => {};
  try {
    return await read({
      async write(chunk) {
        if (stream === undefined) {
          stream = create(chunk[0] ?? 0);
          copying = copy(stream, sink, coding);
          // A stream that has failed may never call back.
          stream.on('close', () => wake());
          copying.catch(() => {});
        }
        await new Promise<void>((resolve) => {
          wake = resolve;
          stream?.write(chunk, () => resolve());
        });
        if (stream.destroyed) await copying;
      },
      async end() {
        stream?.end();
        await copying;
        return sink.end();
      },
    });
  } finally {
    stream?.destroy();
  }
}

async function copy(stream: Transform, sink: Sink<unknown>, coding: string): Promise<void> {
  for await (const chunk of chunksOf(stream, coding)) await sink.write(chunk);
}

async function* chunksOf(stream: Transform, coding: string): AsyncGenerator<Buffer> {
  try {
    yield* stream;
  } catch (error) {
    throw new BadRequest(`The body is not valid ${coding}: ${(error as Error).message}`);
  }
}
