import { createHash, randomUUID } from 'node:crypto';
import { type BigIntStats, constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { cache, MAX_CACHED_SIZE, type Snapshot, versionOf } from './cache.js';
import type { FoundFile } from './find-file.js';
import { isMissing } from './stat.js';

// File timestamps advance in ticks, so a file can change twice in one tick and keep its version.
// These are upper limits for the length of a tick, in milliseconds.
const TICK = 50;
const TICK_OF_WHOLE_SECONDS = 2000 + TICK;

/**
 * Since it was found, the file may have been replaced by a symlink, or by a pipe that would block.
 */
const FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export interface OpenFile {
  readonly snapshot: Snapshot;
  /** The content of a small file, or a handle to a large file. The caller must close the handle. */
  readonly content: Buffer | FileHandle;
}

/**
 * Reads the validators and the content from one descriptor, so that both belong to the same file.
 */
export async function openFile(found: FoundFile): Promise<OpenFile | undefined> {
  const wait = timeToSettle(found.stats);
  if (found.stats.size > MAX_CACHED_SIZE && wait > 0 && wait <= TICK) await sleep(wait + 2);

  let handle: FileHandle;
  try {
    handle = await open(found.realPath, FLAGS);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
  let opened: OpenFile | undefined;
  try {
    return (opened = await readSnapshot(found, handle));
  } finally {
    if (opened?.content !== handle) await handle.close();
  }
}

async function readSnapshot(
  { key, realPath }: FoundFile,
  handle: FileHandle,
): Promise<OpenFile | undefined> {
  const [now, resolvedAt] = [Date.now(), performance.now()];
  const stats = await handle.stat({ bigint: true });
  if (!stats.isFile()) return undefined;
  // Taken before the read: a change from here on gives another version, which misses the cache.
  const version = timeToSettle(stats, now) <= 0 ? versionOf(stats) : undefined;
  const bytes = stats.size > MAX_CACHED_SIZE ? undefined : await read(handle, Number(stats.size));
  // A large file that is still changing gets a tag that nothing will match.
  const etag = tagOf(bytes ?? version ?? randomUUID());
  const snapshot: Snapshot = {
    size: bytes?.length ?? Number(stats.size),
    bytes,
    etag,
    lastModified: new Date(Math.min(Number(stats.mtimeMs), now)).toUTCString(),
    supersededDate: supersededDate(cache.peek(key)?.snapshot, etag),
  };
  cache.set(key, { snapshot, version: bytes && version, realPath, resolvedAt });
  return { snapshot, content: bytes ?? handle };
}

function timeToSettle({ ctimeMs, ctimeNs }: BigIntStats, now = Date.now()): number {
  const tick = ctimeNs % 1_000_000_000n === 0n ? TICK_OF_WHOLE_SECONDS : TICK;
  return Number(ctimeMs) + tick - now;
}

async function read(handle: FileHandle, size: number): Promise<Buffer> {
  // Avoid Node's buffer pool, where a small cached buffer would keep a whole slab in memory.
  const bytes = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  while (filled < size) {
    const { bytesRead } = await handle.read(bytes, filled, size - filled, filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return bytes.subarray(0, filled);
}

function tagOf(identity: Buffer | string): string {
  return `"${createHash('sha256').update(identity).digest('base64url').slice(0, 22)}"`;
}

/**
 * `Last-Modified` has a precision of one second, so two versions of a file can have the same date.
 */
function supersededDate(previous: Snapshot | undefined, etag: string): number {
  if (previous === undefined) return -Infinity;
  const date = previous.etag === etag ? -Infinity : Date.parse(previous.lastModified);
  return Math.max(date, previous.supersededDate);
}
