import { type FileHandle, open } from 'node:fs/promises';
import { TooLarge } from '../../http-error.js';
import type { Sink } from '../bytes.js';
import { storedFiles } from '../keep-file.js';
import { filesTooLarge, FRAMING_BYTES } from '../limits.js';
import { isFilePart, isJsonPart, type Part } from '../parts.js';
import { Splitter } from '../splitter.js';
import { fileMakerFor } from './disk-file.js';
import type { TempFolder } from './temp-folder.js';

/** The part that is arriving. */
interface CurrentPart {
  readonly part: Part;
  readonly isFile: boolean;
  /** The content so far, if it stays in memory. */
  buffered: Buffer[] | undefined;
  size: number;
  file?: { readonly path: string; readonly handle: FileHandle };
}

/** Splits a multipart body, and writes each file to disk as it arrives. */
export class PartWriter implements Sink<Part[]> {
  readonly #splitter: Splitter;
  readonly #folder: TempFolder;
  readonly #limits: { readonly files: number; readonly fields: number };
  readonly #sizes = { body: 0, files: 0, fields: 0, json: 0 };
  /** The steps run one after the other. Once one has failed, all the later ones fail too. */
  #queue: Promise<unknown> = Promise.resolve();
  #finished = 0;
  #current: CurrentPart | undefined;

  constructor(contentType: string, folder: TempFolder, files: number, fields: number) {
    this.#splitter = new Splitter(contentType);
    this.#folder = folder;
    this.#limits = { files, fields };
  }

  write(chunk: Buffer): Promise<void> {
    return this.#enqueue(async () => {
      this.#sizes.body += chunk.length;
      this.#splitter.write(chunk);
      // The parser hands over the content of a new part in the next tick.
      await new Promise((resolve) => process.nextTick(resolve));
      await this.#flush(this.#splitter.parts.length - 1);
      const { body, files, fields } = this.#sizes;
      if (body - files - fields > FRAMING_BYTES) {
        throw new TooLarge(`The form has more than ${FRAMING_BYTES} bytes outside its fields`);
      }
    });
  }

  end(): Promise<Part[]> {
    return this.#enqueue(async () => {
      const parts = await this.#splitter.end();
      await this.#flush(parts.length);
      return parts;
    });
  }

  /** Waits for the step that is running, lets no other start, and closes the open file. */
  async abort(): Promise<void> {
    await Promise.allSettled([this.#enqueue(() => Promise.reject(new Error('Aborted')))]);
    await Promise.allSettled([this.#current?.file?.handle.close()]);
  }

  #enqueue<T>(step: () => Promise<T>): Promise<T> {
    const running = this.#queue.then(step);
    this.#queue = running;
    return running;
  }

  /** Takes what the splitter has buffered. The first `complete` parts will get no more. */
  async #flush(complete: number): Promise<void> {
    for (const part of this.#splitter.parts.slice(this.#finished)) {
      const isComplete = this.#finished < complete;
      // Until a part has content, its headers may not have arrived.
      if (!isComplete && part.chunks.length === 0) return;
      const current = (this.#current ??= begin(part));
      await this.#take(current);
      if (isComplete) await this.#finish(current);
    }
  }

  async #take(current: CurrentPart): Promise<void> {
    const chunks = current.part.chunks.splice(0);
    const size = chunks.reduce((sum, { length }) => sum + length, 0);
    this.#count(current, size);
    for (const chunk of chunks) current.buffered?.push(chunk);
    if (!current.isFile || size === 0) return;
    if (current.file === undefined) {
      const path = await this.#folder.newPath();
      current.file = { path, handle: await open(path, 'wx', 0o600) };
    }
    // Unlike `write`, this does not stop halfway without an error.
    await current.file.handle.writeFile(
      chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks),
    );
  }

  #count(current: CurrentPart, size: number): void {
    const [sizes, limits] = [this.#sizes, this.#limits];
    current.size += size;
    sizes[current.isFile ? 'files' : 'fields'] += size;
    if (sizes.files > limits.files) throw filesTooLarge(limits.files);
    if (sizes.fields > limits.fields) {
      throw new TooLarge(`The fields of the form are larger than ${limits.fields} bytes`);
    }
    if (!current.isFile || current.buffered === undefined) return;
    sizes.json += size;
    if (sizes.json > limits.fields) {
      sizes.json -= current.size;
      current.buffered = undefined;
    }
  }

  async #finish({ part, buffered = [], size, file }: CurrentPart): Promise<void> {
    for (const chunk of buffered) part.chunks.push(chunk);
    if (file) {
      await file.handle.close();
      const makeFile = await fileMakerFor(file.path, size);
      const stored = { path: file.path, folder: this.#folder };
      part.toFile = (name, type) => {
        const made = makeFile(name, type);
        storedFiles.set(made, stored);
        return made;
      };
    }
    this.#current = undefined;
    this.#finished++;
  }
}

/** A JSON file also stays in memory while it is small, as the schema may want its value. */
function begin(part: Part): CurrentPart {
  const isFile = isFilePart(part);
  return { part, isFile, buffered: !isFile || isJsonPart(part) ? [] : undefined, size: 0 };
}
