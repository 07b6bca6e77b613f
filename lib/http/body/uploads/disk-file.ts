import { createReadStream, openAsBlob } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { ReadableStream } from 'node:stream/web';

export type FileMaker = (name: string, type: string) => File;

/** A range of bytes in a file on disk. */
interface Range {
  readonly path: string;
  readonly start: number;
  readonly size: number;
}

/** Returns a function that makes a `File` which reads from this path. */
export async function fileMakerFor(path: string, size: number): Promise<FileMaker> {
  const blob = await openAsBlob(path);
  if (blob.size === size) return (name, type) => new File([blob], name, { type });
  const unreadable = await unreadableBlob(`${path}.gone`);
  return (name, type) => new HugeFile({ path, start: 0, size }, unreadable, name, type);
}

async function unreadableBlob(path: string): Promise<Blob> {
  await writeFile(path, '-', { mode: 0o600 });
  const blob = await openAsBlob(path);
  await rm(path);
  return blob;
}

/**
 * A file of 4 GiB or more, on a version of Node that keeps only 32 bits of a blob's size.
 * `new Blob([file])` bypasses these methods. It gets content that cannot be read, so that it fails
 * and does not make a copy that is too short.
 */
class HugeFile extends File {
  readonly #range: Range;
  readonly #unreadable: Blob;

  constructor(range: Range, unreadable: Blob, name: string, type: string) {
    super([unreadable], name, { type });
    this.#range = range;
    this.#unreadable = unreadable;
    Object.defineProperty(this, 'size', { value: range.size });
  }

  override slice(from = 0, to = this.size, type = ''): Blob {
    const { path, start, size } = this.#range;
    const [first, end] = [clampOffset(size, from), clampOffset(size, to)];
    const range = { path, start: start + first, size: Math.max(end - first, 0) };
    return new HugeFile(range, this.#unreadable, this.name, type);
  }

  override stream(): ReturnType<File['stream']> {
    return ReadableStream.from(read(this.#range));
  }

  override async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(this.size);
    let at = 0;
    for await (const chunk of read(this.#range)) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer;
  }

  override async text(): Promise<string> {
    return new TextDecoder().decode(await this.bytes());
  }
}

/** A negative offset counts from the end. */
function clampOffset(size: number, offset: number): number {
  const whole = Math.trunc(offset) || 0;
  return whole < 0 ? Math.max(size + whole, 0) : Math.min(whole, size);
}

async function* read({ path, start, size }: Range): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  if (size > 0) yield* createReadStream(path, { start, end: start + size - 1 });
}
