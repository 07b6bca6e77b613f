import { createHash } from 'node:crypto';
import { BOUNDARY } from '../jobs/exchanges.js';

export const TITLE = 'Holiday';
/** The last bytes of every file. */
export const ENDING = 'the end of the video';

/** A multipart form with a file of `size` bytes. One block is repeated, so the file is never in memory. */
export function* videoForm(size: number): Generator<string | Buffer> {
  const block = createHash('shake256', { outputLength: 1_000_000 }).digest();
  yield [
    `--${BOUNDARY}`,
    'Content-Disposition: form-data; name="title"',
    '',
    TITLE,
    `--${BOUNDARY}`,
    'Content-Disposition: form-data; name="video"; filename="video.mp4"',
    'Content-Type: video/mp4',
    '',
    '',
  ].join('\r\n');
  for (let left = size - ENDING.length; left > 0; left -= block.length) {
    yield block.subarray(0, left);
  }
  yield `${ENDING}\r\n--${BOUNDARY}--\r\n`;
}
