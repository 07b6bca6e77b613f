import type { IncomingMessage } from 'node:http';
import { lazy } from '../../base/memoize.js';
import { BadRequest } from '../http-error.js';
import { tooLarge } from './limits.js';

const codings = lazy(() => require('./unpack.js') as typeof import('./unpack.js'));

/** Whether somebody has had the stream already, in which case waiting for it would hang. */
export function isConsumed(req: IncomingMessage): boolean {
  return req.readableDidRead || req.readableEnded;
}

/** The request's content coding, if it has one. */
export function codingOf(req: IncomingMessage): string | undefined {
  const coding = req.headers['content-encoding']?.trim().toLowerCase();
  return coding === '' || coding === 'identity' ? undefined : coding;
}

/** The body without its content coding. The limit holds both before and after unpacking. */
export async function readBytes(req: IncomingMessage, limit: number): Promise<Buffer> {
  const coding = codingOf(req);
  const unpack = coding === undefined ? undefined : codings().unpackerFor(coding);
  const chunks: Buffer[] = [];
  await readChunks(req, limit, (chunk) => chunks.push(chunk));
  const bytes = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
  return unpack === undefined || bytes.length === 0 ? bytes : unpack(bytes, limit);
}

/**
 * Hands over the body as it arrives, until it ends or `take` throws. After a refusal the stream goes
 * on flowing, so that a client that is still sending gets to read the answer.
 */
export function readChunks(
  req: IncomingMessage,
  limit: number,
  take: (chunk: Buffer) => unknown,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let size = 0;
    let isOver = false;
    const fail = (error: unknown): void => {
      isOver = true;
      req.off('data', onData);
      reject(error);
    };
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      if (size > limit) return fail(tooLarge(limit));
      try {
        take(chunk);
      } catch (error) {
        fail(error);
      }
    };
    const onEnd = (): void => {
      isOver = true;
      req.off('data', onData);
      resolve();
    };
    const onCut = (): void => {
      if (!isOver) fail(new BadRequest('The body was cut short'));
    };
    // HTTP/2 ends the stream of a request that was cut, and tells the two apart only by `aborted`.
    if (!req.readable || req.aborted) return onCut();
    req.on('data', onData).on('end', onEnd).on('aborted', onCut).on('error', onCut).resume();
  });
}
