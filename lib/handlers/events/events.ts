import { isUtf8 } from 'node:buffer';
import type { Context } from 'koa';
import { lazy } from '../../base/memoize.js';
import { checkKeys, wrongType } from '../../base/orion-error.js';
import { forbidTransform } from '../response/no-transform.js';
import { type Sendable, sendable } from '../response/sendable.js';
import type { Html } from '../views/html.js';
import { checking, type DataCheck, WITH_CHECK } from './checked-events.js';
import type { ServerSentEvent } from './format.js';
import { isSource, iteratorOf, lazyIteratorOf } from './source.js';

const streams = lazy(() => require('./event-stream.js') as typeof import('./event-stream.js'));

/** The argument of the function that you pass to `events()`. */
export interface EventsClient {
  /** The `id` of the last event that the client got, if it is reconnecting. */
  readonly lastEventId: string | undefined;
  /** Aborts when the client leaves, or the stream is over for any other reason. */
  readonly signal: AbortSignal;
}

/** The options of `events()`. */
export interface EventsOptions {
  /**
   * Milliseconds without an event after which a comment is sent, so that proxies keep the
   * connection open. The default is 15000. `false` turns it off.
   */
  readonly keepAlive?: number | false | undefined;
}

/** The result of `events()`. Return it from a handler. */
export interface EventsResponse<Data = unknown> extends Sendable {
  /** For the compiler only, which compares it with an endpoint's `emits`. */
  readonly '~data'?: Data;
}

/**
 * An array of one item counts as that item, because Node's `events.on` yields arrays of arguments.
 */
type Item = ServerSentEvent | string | number | boolean | Html | Uint8Array | readonly unknown[];
type Items<T> = AsyncIterable<T> | Iterable<T>;

type DataOf<T> = T extends readonly (infer Only)[]
  ? unknown extends Only
    ? never
    : DataOf<Only>
  : T extends object
    ? 'data' extends keyof T
      ? Exclude<T['data' & keyof T], undefined>
      : never
    : T;

/** Well within the 30 to 60 seconds after which proxies commonly give up. */
const KEEP_ALIVE = 15_000;
const MAX_TIMEOUT = 2 ** 31 - 1;

/**
 * Creates a stream of server-sent events. Return it from a handler. The source is an iterable, or a
 * function that returns one.
 *
 * @example
 * app.get('clock', () =>
 *   events(async function* ({ signal }) {
 *     for await (const _ of setInterval(1000, null, { signal })) yield { data: new Date() };
 *   }),
 * );
 */
export function events<const T extends Item>(
  source: Items<T> | ((client: EventsClient) => Items<T> | Promise<Items<T>>),
  options: EventsOptions = {},
): EventsResponse<DataOf<T>> {
  checkKeys(options, ['keepAlive']);
  const { keepAlive = KEEP_ALIVE } = options;
  if (keepAlive !== false && !isDelay(keepAlive)) {
    throw wrongType('keepAlive', `false or milliseconds, from 1 to ${MAX_TIMEOUT}`, keepAlive);
  }
  if (typeof source !== 'function' && !isSource(source)) {
    throw wrongType('The source of events()', 'an async iterable or a function', source);
  }
  const make = (check?: DataCheck): Sendable =>
    sendable('events(…)', (ctx) => {
      const { items, stopping } = open(source, ctx);
      const { EventStream } = streams();
      ctx.body = new EventStream(ctx, check ? checking(items, check) : items, keepAlive, stopping);
      setHeaders(ctx);
    });
  return Object.assign(make(), { [WITH_CHECK]: make });
}

/** Only a function gets a signal, which is expensive to create and to abort. */
function open(
  source: Items<unknown> | ((client: EventsClient) => unknown),
  ctx: Context,
): { items: AsyncIterator<unknown>; stopping?: AbortController } {
  if (typeof source !== 'function') return { items: iteratorOf(source) };
  const stopping = new AbortController();
  const start = (): unknown => source({ lastEventId: lastEventIdOf(ctx), signal: stopping.signal });
  return { items: lazyIteratorOf(start), stopping };
}

function isDelay(value: unknown): boolean {
  return typeof value === 'number' && value >= 1 && value <= MAX_TIMEOUT;
}

/** A browser sends this header as UTF-8, but Node reads every header as Latin-1. */
function lastEventIdOf(ctx: Context): string | undefined {
  const header = ctx.get('Last-Event-ID');
  const bytes = Buffer.from(header, 'latin1');
  return (isUtf8(bytes) ? bytes.toString() : header) || undefined;
}

function setHeaders(ctx: Context): void {
  ctx.type = 'text/event-stream';
  ctx.remove('Content-Length');
  // Compression middleware and nginx would buffer the events, so turn both off.
  forbidTransform(ctx);
  ctx.set('X-Accel-Buffering', 'no');
}
