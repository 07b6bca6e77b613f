import type { FileHandle } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { Context } from 'koa';
import type { ByteRange } from './range.js';

const CHUNK = 64 * 1024;

/**
 * Owns the handle. Node's own stream ends quietly where a file has shrunk, and would leave the
 * client waiting for the rest of `Content-Length`.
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

const queued = new WeakMap<Socket, Set<() => void>>();

/** A pipelined response that waits for its turn hears nothing from Node when the client leaves. */
export function endWithConnection({ req, res }: Context, stream: Readable): void {
  if (res.socket !== null) return;
  const end = (): void => {
    stream.unpipe().destroy();
    res.end();
  };
  if (req.socket.destroyed) return end();
  const ends = queued.get(req.socket) ?? watch(req.socket);
  ends.add(end);
  res.once('socket', () => ends.delete(end));
}

function watch(socket: Socket): Set<() => void> {
  const ends = new Set<() => void>();
  queued.set(socket, ends);
  socket.once('close', () => ends.forEach((end) => end()));
  return ends;
}
