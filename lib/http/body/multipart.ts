import type { IncomingMessage } from 'node:http';
import { Dicer } from '@fastify/busboy';
import { BadRequest } from '../http-error.js';
import { codingOf, readBytes, readChunks, type Sink } from './bytes.js';
import { FIELD_COUNT, tooManyFields } from './limits.js';
import type { Fields } from './nest.js';
import { fieldsOf, parametersOf, type Part } from './parts.js';
import { charsetOf } from './text.js';

// RFC 2046 allows 70 characters. This is what the parser can search for.
const LONGEST_BOUNDARY = 252;

/** The fields and files of a `multipart/form-data` body, by their names as they were sent. */
export async function readMultipart(req: IncomingMessage, limit: number): Promise<Fields> {
  const type = req.headers['content-type'] ?? '';
  const boundary = parametersOf(type).get('boundary');
  if (!boundary || boundary.length > LONGEST_BOUNDARY) {
    throw new BadRequest('The Content-Type of a multipart form must name its boundary');
  }
  const splitter = new Splitter(boundary);
  const parts = codingOf(req)
    ? await readBytes(req, limit, (bytes) => splitter.write(bytes).end())
    : await readChunks(req, limit, splitter);
  return fieldsOf(parts, charsetOf(type));
}

/**
 * Cuts a body into its parts as it arrives. This is the layer of Busboy that only splits: the one
 * above it skips a part that it cannot name, and reads most charsets as UTF-8.
 */
class Splitter implements Sink<Part[]> {
  readonly #dicer: Dicer;
  readonly #parts: Part[] = [];
  readonly #endings: Promise<unknown>[] = [];
  readonly #isWhole: Promise<boolean>;

  constructor(boundary: string) {
    // The body's limit bounds what is held, so no part need ever make the parser wait.
    const options = { boundary, partHwm: Number.MAX_SAFE_INTEGER };
    this.#dicer = new Dicer(options).on('part', (stream) => this.#add(stream));
    this.#isWhole = new Promise((resolve) => {
      this.#dicer.on('finish', () => resolve(true)).on('error', () => resolve(false));
    });
  }

  write(chunk: Buffer): this {
    this.#dicer.write(chunk);
    return this;
  }

  async end(): Promise<Part[]> {
    this.#dicer.end();
    if (!(await this.#isWhole)) {
      throw new BadRequest('The multipart form was cut short, or has another boundary');
    }
    await Promise.all(this.#endings);
    return this.#parts;
  }

  #add(stream: Dicer.PartStream): void {
    if (this.#parts.length === FIELD_COUNT) throw tooManyFields('form');
    const part: Part = { headers: {}, chunks: [] };
    this.#parts.push(part);
    stream.on('header', (headers) => (part.headers = headers as Part['headers']));
    stream.on('data', (chunk: Buffer) => part.chunks.push(chunk));
    // The parser reports a part's error as its own too.
    this.#endings.push(new Promise((resolve) => stream.on('end', resolve).on('error', resolve)));
  }
}
