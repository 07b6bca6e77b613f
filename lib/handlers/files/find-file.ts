import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { cache, type Snapshot, versionOf } from './cache.js';
import { isInaccessible, statIfExists } from './stat.js';

/**
 * Milliseconds before a cached file's symlinks are resolved again. `stat` immediately detects a
 * link to a different file, but not a link to the same file in a new place.
 */
const REAL_PATH_TTL = 1000;

/** In a Kubernetes volume, each file is a link into a folder such as `..2026_01_31_08_00_00.123`. */
const VOLUME_FOLDER = /(?<=^|\/)\.\.(?:data|\d[\d_.]*)\//;

export interface FoundFile {
  /** The cache key. */
  readonly key: string;
  readonly realPath: string;
  readonly stats: BigIntStats;
  /** The cached snapshot of this version of the file. */
  readonly cachedSnapshot?: Snapshot;
}

export type FindResult = FoundFile | 'folder' | undefined;

/**
 * Finds a file, unless it is missing, hidden, or reached through a symlink that leaves `root`.
 * Without a root, the name is an absolute path and is not restricted.
 */
export async function findFile(root: string | undefined, name: string): Promise<FindResult> {
  const path = pathTo(root, name);
  if (path === undefined) return undefined;
  const stats = await statIfExists(path);
  if (!stats?.isFile()) return stats?.isDirectory() ? 'folder' : undefined;

  const key = keyFor(root, name);
  const cached = cache.get(key);
  const entry = cached?.version === versionOf(stats) ? cached : undefined;
  if (entry && performance.now() - entry.resolvedAt < REAL_PATH_TTL) {
    return { key, realPath: entry.realPath, stats, cachedSnapshot: entry.snapshot };
  }
  try {
    const realPath = await realpath(path);
    if (root !== undefined && !isPublic(name, await realpath(root), realPath)) return undefined;
    if (entry?.realPath !== realPath) return { key, realPath, stats };
    entry.resolvedAt = performance.now();
    return { key, realPath, stats, cachedSnapshot: entry.snapshot };
  } catch (error) {
    if (isInaccessible(error)) return undefined;
    throw error;
  }
}

export function findFileSync(root: string, name: string): FindResult {
  const path = pathTo(root, name);
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return stats.isDirectory() ? 'folder' : undefined;
    const realPath = realpathSync.native(path);
    const isFound = isPublic(name, realpathSync.native(root), realPath);
    return isFound ? { key: keyFor(root, name), realPath, stats } : undefined;
  } catch (error) {
    if (isInaccessible(error)) return undefined;
    throw error;
  }
}

/** Whether a file or folder name may be looked up inside a root. */
export function isVisible(name: string): boolean {
  return !isHidden(`${name}/`) && !name.includes('\0') && !(sep === '\\' && /[\\:]/.test(name));
}

function pathTo(root: string | undefined, name: string): string | undefined {
  if (root === undefined) return name.includes('\0') ? undefined : name;
  return isVisible(name) ? join(root, name) : undefined;
}

/** The key includes the root, because a file can be inside one root and outside another. */
function keyFor(root: string | undefined, name: string): string {
  return `${root ?? ''}\0${name}`;
}

function isPublic(name: string, realRoot: string, realPath: string): boolean {
  const realName = relative(realRoot, realPath).replaceAll(sep, '/').replace(VOLUME_FOLDER, '');
  // A file system that ignores case would give the file a second URL.
  const differsInCase = realName !== name && realName.toLowerCase() === name.toLowerCase();
  return realPath.startsWith(join(realRoot, sep)) && !isHidden(realName) && !differsInCase;
}

/** Dotfiles and `..` are hidden. The `.well-known` folder (RFC 8615) is not. */
function isHidden(name: string): boolean {
  return /(?:^|[/\\])\./.test(name.replace(/^\.well-known\//, ''));
}
