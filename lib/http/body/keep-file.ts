import { chmod, link, mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { OrionError, wrongType } from '../../base/orion-error.js';

/** Where an uploaded file is on disk. */
export interface Stored {
  readonly path: string;
  readonly folder: { readonly isRemoved: boolean; hold<T>(work: () => Promise<T>): Promise<T> };
}

export const storedFiles = new WeakMap<Blob, Stored>();

/** Two links to one file would share every later change, so only the first `keepFile` links. */
const linked = new WeakSet<Stored>();

/**
 * Saves an uploaded file at `path`. It creates missing folders, and replaces a file that is already
 * there. A file from an endpoint with `uploads` is not copied, unless `path` is on another file
 * system. Never build `path` from `file.name`, which the client chooses.
 *
 * @example
 * await keepFile(params.form.video, `videos/${randomUUID()}.mp4`);
 */
export async function keepFile(file: Blob, path: string): Promise<void> {
  if (!(file instanceof Blob)) throw wrongType('The first argument of keepFile', 'a File', file);
  if (typeof path !== 'string' || path === '') {
    throw wrongType('The second argument of keepFile', "a file's path", path);
  }
  const stored = storedFiles.get(file);
  if (stored?.folder.isRemoved) {
    throw new OrionError('The upload has been removed. Call keepFile before the response ends.');
  }
  await (stored ? stored.folder.hold(() => save(file, path, stored)) : save(file, path));
}

/** Writes under a temporary name and then renames, so that no reader sees a partial file. */
async function save(file: Blob, path: string, stored?: Stored): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.orion-${crypto.randomUUID()}`);
  try {
    const isLinked = stored !== undefined && (await tryLink(stored, draft));
    if (!isLinked) await writeFile(draft, file.stream(), { flag: 'wx' });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** A hard link, unlike a move, leaves the `File` readable until the response ends. */
async function tryLink(stored: Stored, path: string): Promise<boolean> {
  if (linked.has(stored)) return false;
  linked.add(stored);
  // An empty file shows which permissions a new file gets in this folder.
  await writeFile(path, '', { flag: 'wx' });
  const { mode } = await stat(path);
  await rm(path);
  try {
    await link(stored.path, path);
  } catch {
    // The path is on another file system, or on one without hard links.
    return false;
  }
  await chmod(path, mode);
  return true;
}
