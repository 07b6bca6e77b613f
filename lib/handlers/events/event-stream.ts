import { StringDecoder } from 'node:string_decoder';
import { types } from 'node:util';
import type { Context } from 'koa';
import { warnOnce } from '../../route/warn.js';
import { IterableStream } from '../response/iterable-stream.js';
import { eventOf, formatEvent, unwrapArguments } from './format.js';

const COMMENT = ':\n\n';

/** The body of an event stream. It takes no event from the source until the body is read. */
export class EventStream extends IterableStream {
  readonly #ctx: Context;
  readonly #stopping: AbortController | undefined;
  readonly #decoder = new StringDecoder();
  readonly #keepAlive: NodeJS.Timeout | undefined;

  /** `stopping` is aborted when the stream is over. */
  constructor(
    ctx: Context,
    source: AsyncIterator<unknown>,
    keepAlive: number | false,
    stopping: AbortController | undefined,
  ) {
    super(ctx, source);
    this.#ctx = ctx;
    this.#stopping = stopping;
    if (keepAlive) this.#keepAlive = setInterval(() => this.#comment(), keepAlive).unref();
    // This first comment flushes the headers as soon as the middleware has finished.
    this.#comment();
  }

  override push(chunk: unknown): boolean {
    if (chunk === null) clearInterval(this.#keepAlive);
    else this.#keepAlive?.refresh();
    return super.push(chunk);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#keepAlive);
    this.#stopping?.abort();
    super._destroy(error, done);
  }

  protected override encode(value: unknown): string {
    const item = unwrapArguments(value);
    if (!types.isUint8Array(item)) return this.#format(item);
    // A chunk of bytes may stop in the middle of a character.
    const text = this.#decoder.write(item);
    return text && this.#format(text);
  }

  #format(value: unknown): string {
    return formatEvent(eventOf(value), (field) =>
      warnOnce(
        this.#ctx,
        `sent an event whose ${field} has a line break or a NUL. It was replaced with a space.`,
      ),
    );
  }

  #comment(): void {
    // Comments must not pile up for a client that does not read.
    if (this.readableLength === 0) this.push(COMMENT);
  }
}
