import type { BigIntStats } from 'node:fs';
import { LRUCache } from 'lru-cache';
import type { Validators } from './preconditions.js';

/** A larger file is streamed from the disk each time. */
export const MAX_CACHED_SIZE = 256 * 1024;

/** The validators and content of a file when it was last sent. */
export interface Snapshot extends Validators {
  readonly size: number;
  /** The content, if the file is small enough to cache. */
  readonly bytes: Buffer | undefined;
}

export interface CacheEntry {
  readonly snapshot: Snapshot;
  /**
   * The bytes are valid while the file has this version. `undefined` if they must not be reused.
   */
  readonly version: string | undefined;
  readonly realPath: string;
  /** When the path's symlinks were last resolved, from `performance.now()`. */
  resolvedAt: number;
}

/** All routes share one cache, so that the size limit applies to the whole process. */
export const cache = new LRUCache<string, CacheEntry>({
  max: 4096,
  maxSize: 32 * 1024 * 1024,
  sizeCalculation: ({ snapshot }, key) => key.length + (snapshot.bytes?.length ?? 0),
});

/** Includes `ctime`, because tools such as `cp -p` can restore `mtime` but cannot set `ctime`. */
export function versionOf({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${dev}-${ino}-${size}-${mtimeNs}-${ctimeNs}`;
}
