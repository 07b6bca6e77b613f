import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { cache, type Snapshot, versionOf } from './cache.js';
import { isOutOfReach, statIfThere } from './stat.js';

/**
 * Milliseconds for which a held file's links are not followed again. A link that is pointed at
 * another file shows in `stat` at once. One that finds the same file in a new place does not.
 */
const LINKS_HOLD_FOR = 1000;

/** In a Kubernetes volume, each file is a link into a folder such as `..2026_01_31_08_00_00.123`. */
const VOLUME_FOLDER = /(?<=^|\/)\.\.(?:data|\d[\d_.]*)\//;

export interface FoundFile {
  /** Its place in the cache. */
  readonly key: string;
  readonly realPath: string;
  readonly stats: BigIntStats;
  /** What the cache holds of this very version. */
  readonly held?: Snapshot;
}

export type Finding = FoundFile | 'folder' | undefined;

/**
 * The file of this name, unless it is missing, hidden, or reached through a link out of `root`.
 * With no root, the name is a full path, and may lead anywhere.
 */
export async function findFile(root: string | undefined, name: string): Promise<Finding> {
  const path = pathTo(root, name);
  if (path === undefined) return undefined;
  const stats = await statIfThere(path);
  if (!stats?.isFile()) return stats?.isDirectory() ? 'folder' : undefined;

  const key = keyFor(root, name);
  const cached = cache.get(key);
  const entry = cached?.version === versionOf(stats) ? cached : undefined;
  if (entry && performance.now() - entry.resolvedAt < LINKS_HOLD_FOR) {
    return { key, realPath: entry.realPath, stats, held: entry.snapshot };
  }
  try {
    const realPath = await realpath(path);
    if (root !== undefined && !isPublic(name, await realpath(root), realPath)) return undefined;
    if (entry?.realPath !== realPath) return { key, realPath, stats };
    entry.resolvedAt = performance.now();
    return { key, realPath, stats, held: entry.snapshot };
  } catch (error) {
    if (isOutOfReach(error)) return undefined;
    throw error;
  }
}

export function findFileSync(root: string, name: string): Finding {
  const path = pathTo(root, name);
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return stats.isDirectory() ? 'folder' : undefined;
    const realPath = realpathSync.native(path);
    const isFound = isPublic(name, realpathSync.native(root), realPath);
    return isFound ? { key: keyFor(root, name), realPath, stats } : undefined;
  } catch (error) {
    if (isOutOfReach(error)) return undefined;
    throw error;
  }
}

/** Whether a name may be looked for in a root at all. It may be that of a folder. */
export function isVisible(name: string): boolean {
  return !isHidden(`${name}/`) && !name.includes('\0') && !(sep === '\\' && /[\\:]/.test(name));
}

function pathTo(root: string | undefined, name: string): string | undefined {
  if (root === undefined) return name.includes('\0') ? undefined : name;
  return isVisible(name) ? join(root, name) : undefined;
}

/** With the root, as a file that is inside one folder may be outside another. */
function keyFor(root: string | undefined, name: string): string {
  return `${root ?? ''}\0${name}`;
}

function isPublic(name: string, realRoot: string, realPath: string): boolean {
  const realName = relative(realRoot, realPath).replaceAll(sep, '/').replace(VOLUME_FOLDER, '');
  // A file system that ignores case would give the file a second URL.
  const differsInCase = realName !== name && realName.toLowerCase() === name.toLowerCase();
  return realPath.startsWith(join(realRoot, sep)) && !isHidden(realName) && !differsInCase;
}

/** Dotfiles, and `..` with them, but not the folder of RFC 8615. */
function isHidden(name: string): boolean {
  return /(?:^|[/\\])\./.test(name.replace(/^\.well-known\//, ''));
}
