import { Dicer } from '@fastify/busboy';
import { BadRequest } from '../http-error.js';
import type { Sink } from './bytes.js';
import { FIELD_COUNT, tooManyFields } from './limits.js';
import { parametersOf, type Part } from './parts.js';

// RFC 2046 allows 70 characters. This is the longest boundary that the parser can search for.
const MAX_BOUNDARY_LENGTH = 252;

/**
 * Splits a multipart body into parts as it arrives. It uses Busboy's low-level Dicer, because
 * Busboy itself skips parts without a name and reads most charsets as UTF-8.
 */
export class Splitter implements Sink<Part[]> {
  /** The parts so far. The last may be incomplete. */
  readonly parts: Part[] = [];
  readonly #dicer: Dicer;
  readonly #endings: Promise<unknown>[] = [];
  readonly #isWhole: Promise<boolean>;

  constructor(contentType: string) {
    const boundary = parametersOf(contentType).get('boundary');
    if (!boundary || boundary.length > MAX_BOUNDARY_LENGTH) {
      throw new BadRequest('The Content-Type of a multipart form must name its boundary');
    }
    // The caller limits how much is buffered, so no part needs to make the parser wait.
    const options = { boundary, partHwm: Number.MAX_SAFE_INTEGER };
    this.#dicer = new Dicer(options).on('part', (stream) => this.#add(stream));
    this.#isWhole = new Promise((resolve) => {
      this.#dicer.on('finish', () => resolve(true)).on('error', () => resolve(false));
    });
  }

  write(chunk: Buffer): void {
    this.#dicer.write(chunk);
  }

  async end(): Promise<Part[]> {
    this.#dicer.end();
    if (!(await this.#isWhole)) {
      throw new BadRequest('The multipart form was cut short, or has another boundary');
    }
    await Promise.all(this.#endings);
    return this.parts;
  }

  #add(stream: Dicer.PartStream): void {
    if (this.parts.length === FIELD_COUNT) throw tooManyFields('form');
    const part: Part = { headers: {}, chunks: [] };
    this.parts.push(part);
    stream.on('header', (headers) => (part.headers = headers as Part['headers']));
    stream.on('data', (chunk: Buffer) => part.chunks.push(chunk));
    // The parser reports a part's error as its own too.
    this.#endings.push(new Promise((resolve) => stream.on('end', resolve).on('error', resolve)));
  }
}
