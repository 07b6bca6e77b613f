import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Post } from './store.js';
import { keepFile } from 'koa-orion';

interface Picture {
  readonly path: string;
  readonly type: string;
}

const pictures = new WeakMap<Post, Picture>();
let folder: string | undefined;

/** Posts last only as long as the process, so their pictures are removed when it exits. */
function pictureFolder(): string {
  if (folder !== undefined) return folder;
  const created = mkdtempSync(join(tmpdir(), 'orion-blog-'));
  process.once('exit', () => rmSync(created, { recursive: true, force: true }));
  return (folder = created);
}

export function pictureOf(post: Post): Picture | undefined {
  return pictures.get(post);
}

export async function savePicture(post: Post, upload: File): Promise<void> {
  // The client chooses `upload.name`, so it must not be part of the path.
  const path = join(pictureFolder(), randomUUID());
  await keepFile(upload, path);
  const previous = pictures.get(post);
  pictures.set(post, { path, type: upload.type });
  if (previous) await rm(previous.path, { force: true });
}

export async function removePicture(post: Post): Promise<void> {
  const picture = pictures.get(post);
  pictures.delete(post);
  if (picture) await rm(picture.path, { force: true });
}
