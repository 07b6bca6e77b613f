import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { warning } from '../../../base/orion-error.js';

const existing = new Set<string>();

// `process.exit()` does not wait for a removal that is under way.
process.on('exit', () => {
  for (const path of existing) {
    try {
      rmSync(path, { recursive: true, force: true });
    } catch (error) {
      console.error(notRemoved(path, error).message);
    }
  }
});

/** The folder for one request's files, which only this user can open. It is made on first use. */
export class TempFolder {
  /** Whether removal has begun, after which no new work may start. */
  isRemoved = false;
  readonly #parent: string;
  readonly #work = new Set<Promise<unknown>>();
  #path: string | undefined;
  #count = 0;

  constructor(parent: string) {
    this.#parent = parent;
  }

  /** The path for one more file. */
  async newPath(): Promise<string> {
    if (this.#path === undefined) {
      await mkdir(this.#parent, { recursive: true });
      this.#path = await mkdtemp(join(this.#parent, 'orion-upload-'));
      existing.add(this.#path);
    }
    return join(this.#path, String(this.#count++));
  }

  /** Keeps the folder until the work is done. */
  hold<T>(work: () => Promise<T>): Promise<T> {
    const running = work().finally(() => this.#work.delete(running));
    this.#work.add(running);
    return running;
  }

  /** It never rejects. */
  async remove(): Promise<void> {
    this.isRemoved = true;
    await Promise.allSettled(this.#work);
    const path = this.#path;
    if (path === undefined || !existing.has(path)) return;
    await rm(path, { recursive: true, force: true, maxRetries: 3 }).catch((error: unknown) =>
      process.emitWarning(notRemoved(path, error)),
    );
    existing.delete(path);
  }
}

function notRemoved(path: string, error: unknown): Error {
  return warning(`The uploads in ${path} could not be removed: ${(error as Error).message}`);
}
