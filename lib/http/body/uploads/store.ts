import type { Context } from 'koa';
import { HttpError } from '../../http-error.js';
import { whenEnded } from '../../response-end.js';
import { checkLength, readInto } from '../bytes.js';
import { runningHandlers } from '../hold-uploads.js';
import { filesTooLarge, FRAMING_BYTES, incompleteBody } from '../limits.js';
import type { Part } from '../parts.js';
import type { UploadRules } from '../upload-options.js';
import { PartWriter } from './part-writer.js';
import { TempFolder } from './temp-folder.js';

const NoSpace = HttpError.of(507);
const NO_SPACE: unknown[] = ['ENOSPC', 'EDQUOT', 'EFBIG'];

/**
 * The parts of a multipart body, with its files in a temporary folder until the response has ended.
 * `raw` is the body, if it has been read.
 */
export async function storeParts(
  ctx: Context,
  bodyLimit: number,
  { limit, dir }: UploadRules,
  raw?: Buffer,
): Promise<Part[]> {
  const { req } = ctx;
  const total = limit + bodyLimit + FRAMING_BYTES;
  checkLength(req, total, () => filesTooLarge(limit));
  const folder = new TempFolder(dir);
  const writer = new PartWriter(req.headers['content-type'] ?? '', folder, limit, bodyLimit);
  const ended = new Promise<void>((resolve) => whenEnded(ctx, resolve));
  try {
    const parts = await Promise.race([
      // The writer checks the tighter limits, so this one only has to stop compressed padding.
      raw ? writer.write(raw).then(() => writer.end()) : readInto(req, 2 * total, writer),
      // Middleware may have responded already. Node then does not report a client that leaves.
      ended.then(() => Promise.reject(incompleteBody())),
    ]);
    void ended
      .then(() => Promise.allSettled([runningHandlers.get(req)]))
      .then(() => folder.remove());
    return parts;
  } catch (error) {
    await writer.abort();
    await folder.remove();
    if (!NO_SPACE.includes((error as NodeJS.ErrnoException).code)) throw error;
    // Koa does not log an error that is exposed to the client, so the cause is emitted separately.
    ctx.app.emit('error', error, ctx);
    throw new NoSpace('The server has no disk space for the upload');
  }
}
