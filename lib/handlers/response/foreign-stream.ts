import type { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';
import { hasMethod } from '../../base/objects.js';
import { asError } from '../../http/error-report.js';

/** What the readable streams of Minipass, streamx and readable-stream share with Node's. */
export interface ForeignStream extends EventEmitter {
  readonly destroyed?: boolean;
  readonly readableObjectMode?: boolean;
  /** Minipass. */
  readonly objectMode?: boolean;
  /** Versions 2 and 3 of readable-stream. */
  readonly _readableState?: { objectMode?: boolean };
  pause(): unknown;
  resume(): unknown;
  destroy?(): unknown;
}

const METHODS = ['pipe', 'read', 'on', 'pause', 'resume'];

export function isReadable(value: object): value is ForeignStream {
  return METHODS.every((name) => hasMethod(value, name));
}

function givesObjects(source: ForeignStream): boolean {
  return (
    (source.readableObjectMode ?? source.objectMode ?? source._readableState?.objectMode) === true
  );
}

/**
 * Wraps another library's stream, because Koa supports only Node's streams. `Readable#wrap` would
 * leave the source open when the client disconnects.
 */
export function asNodeStream(source: ForeignStream, objectMode = givesObjects(source)): Readable {
  if (source instanceof Readable) return source;
  const stream = new Readable({
    // Middleware such as koa-json turns any stream in object mode into JSON.
    objectMode,
    highWaterMark: 1,
    read: () => void source.resume(),
    destroy(error, done) {
      source.destroy?.();
      done(error);
    },
  });
  let hasEnded = false;
  const closed = (): void => void (hasEnded || stream.destroy());

  source.on('error', (error) => stream.destroy(asError(error)));
  source.on('end', () => {
    hasEnded = true;
    // When it is destroyed, readable-stream 2 ends first and fails afterwards.
    if (source.destroyed) setImmediate(() => stream.push(null));
    else stream.push(null);
  });
  source.on('close', closed);
  source.on('data', (chunk) => stream.push(chunk) || source.pause());
  // Minipass reports that it was destroyed only through this promise.
  if (hasMethod(source, 'promise')) Promise.resolve(source.promise()).catch(closed);
  // Deferred, so that a pending error is emitted first.
  if (source.destroyed) setImmediate(closed);
  return stream;
}
