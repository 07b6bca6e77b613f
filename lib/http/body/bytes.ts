import type { IncomingMessage } from 'node:http';
import { lazy } from '../../base/memoize.js';
import { BadRequest } from '../http-error.js';
import { incompleteBody, tooLarge } from './limits.js';

/** Receives a body in chunks. Either method can throw to reject the body. */
export interface Sink<T> {
  /** If it returns a promise, the request is paused until that promise settles. */
  write(chunk: Buffer): unknown;
  end(): T | Promise<T>;
}

const decompression = lazy(() => require('./decompress.js') as typeof import('./decompress.js'));

/** Whether other code has already read the stream. Waiting for its data would then hang. */
export function isConsumed(req: IncomingMessage): boolean {
  return req.readableDidRead || req.readableEnded;
}

/** The request's content coding, if it has one. */
export function codingOf(req: IncomingMessage): string | undefined {
  const coding = req.headers['content-encoding']?.trim().toLowerCase();
  return coding === '' || coding === 'identity' ? undefined : coding;
}

/** Refuses a body by its `Content-Length`, before any of it is read. */
export function checkLength(req: IncomingMessage, limit: number, refusal = tooLarge): void {
  if (Number(req.headers['content-length']) > limit) throw refusal(limit);
}

/** Buffers and decompresses the whole body, and resolves to the result of `use`. */
export function readBytes<T>(
  req: IncomingMessage,
  limit: number,
  use: (bytes: Buffer) => T,
): Promise<T> {
  const chunks: Buffer[] = [];
  return readInto(req, limit, {
    write: (chunk) => chunks.push(chunk),
    end: () => use(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)),
  });
}

/** Writes the decompressed body to a sink. The limit applies before and after decompression. */
export function readInto<T>(req: IncomingMessage, limit: number, sink: Sink<T>): Promise<T> {
  const coding = codingOf(req);
  if (coding === undefined) return readChunks(req, limit, sink);
  let size = 0;
  const limited: Sink<T> = {
    write(chunk) {
      size += chunk.length;
      if (size > limit) throw tooLarge(limit);
      return sink.write(chunk);
    },
    end: () => sink.end(),
  };
  return decompression().decompressing(coding, limited, (it) => readChunks(req, limit, it));
}

/**
 * Writes the body to a sink as it arrives, and resolves to the sink's result. After an error the
 * stream keeps flowing, so that a client that is still sending can read the response.
 */
function readChunks<T>(req: IncomingMessage, limit: number, sink: Sink<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    let size = 0;
    let isSettled = false;
    const fail = (error: unknown): void => {
      isSettled = true;
      req.off('data', onData).resume();
      reject(error);
    };
    const onData = (data: Buffer | string): void => {
      try {
        const chunk = typeof data === 'string' ? encodeAgain(req, data) : data;
        size += chunk.length;
        if (size > limit) throw tooLarge(limit);
        const writing = sink.write(chunk);
        if (writing instanceof Promise) {
          req.pause();
          writing.then(() => req.resume(), fail);
        }
      } catch (error) {
        fail(error);
      }
    };
    const onEnd = (): void => {
      if (isSettled) return;
      isSettled = true;
      try {
        resolve(sink.end());
      } catch (error) {
        reject(error);
      }
    };
    const onAbort = (): void => {
      if (!isSettled) fail(incompleteBody());
    };
    // HTTP/2 also ends the stream of an aborted request, so `aborted` must be checked.
    // `req.readable` is not reliable: a Lambda adapter sets it to false while the body is unread.
    if (req.destroyed || req.readableEnded || req.aborted) return onAbort();
    req.on('data', onData).on('end', onEnd).on('aborted', onAbort).on('error', onAbort).resume();
  });
}

/** Converts text back to bytes after `req.setEncoding`. Invalid bytes cannot be recovered. */
function encodeAgain({ readableEncoding }: IncomingMessage, text: string): Buffer {
  if (!text.includes('\ufffd')) return Buffer.from(text, readableEncoding ?? 'utf8');
  throw new BadRequest(`The body is not ${readableEncoding}, as which this server reads it`);
}
