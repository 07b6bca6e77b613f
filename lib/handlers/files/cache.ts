import type { BigIntStats } from 'node:fs';
import { LRUCache } from 'lru-cache';
import type { Validators } from './preconditions.js';

/** A larger file is streamed from the disk each time. */
export const LARGEST_HELD = 256 * 1024;

/** What was last sent of a file. */
export interface Snapshot extends Validators {
  readonly size: number;
  /** For a small file. */
  readonly bytes: Buffer | undefined;
}

export interface CacheEntry {
  readonly snapshot: Snapshot;
  /** What `stat` gives while the bytes hold good. Nothing, if they are not to be sent again. */
  readonly version: string | undefined;
  readonly realPath: string;
  /** When its links were last followed, by `performance.now()`. */
  resolvedAt: number;
}

/** One for the process, so that its bound holds however many routes there are. */
export const cache = new LRUCache<string, CacheEntry>({
  max: 4096,
  maxSize: 32 * 1024 * 1024,
  sizeCalculation: ({ snapshot }, key) => key.length + (snapshot.bytes?.length ?? 0),
});

/** Tools such as `cp -p` put `mtime` back, but none can set `ctime`. */
export function versionOf({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${dev}-${ino}-${size}-${mtimeNs}-${ctimeNs}`;
}
