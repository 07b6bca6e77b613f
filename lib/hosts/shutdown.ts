import { Server } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { Context, Next } from 'koa';

/** Node has no event for a connection that becomes idle. */
const SWEEP_INTERVAL = 50;

/**
 * A server whose `close()` lets requests finish, but ends the connections that would keep it
 * waiting: event streams, idle keep-alive connections, and connections that a browser has opened
 * but not used.
 */
export class GracefulServer extends Server {
  readonly #connections = new Set<Socket>();
  readonly #streams = new Set<Context>();
  readonly #onClosing: () => void;

  constructor(onClosing: () => void) {
    super();
    this.#onClosing = onClosing;
    // So that `process.on('SIGTERM', server.close)` works.
    this.close = this.close.bind(this);
    this.on('connection', (connection) => {
      this.#connections.add(connection);
      connection.once('close', () => this.#connections.delete(connection));
    });
  }

  /** Must be the app's first middleware, so that it sees each final response. */
  readonly watchResponses = async (ctx: Context, next: Next): Promise<void> => {
    await next();
    if (!this.listening) ctx.set('Connection', 'close');
    if (ctx.type !== 'text/event-stream' || !ctx.writable) return;
    this.#streams.add(ctx);
    ctx.res.once('close', () => this.#streams.delete(ctx));
  };

  override close(done?: (error?: Error) => void): this {
    this.#onClosing();
    const sweeping = setInterval(() => this.#sweep(), SWEEP_INTERVAL).unref();
    this.once('close', () => clearInterval(sweeping));
    return super.close(done);
  }

  /**
   * Node treats a connection as idle once its response has ended, and would discard data that is
   * not sent yet.
   */
  override closeIdleConnections(): void {
    if (![...this.#connections].some(isSending)) super.closeIdleConnections();
  }

  #sweep(): void {
    for (const ctx of this.#streams) endStream(ctx);
    this.closeIdleConnections();
    // Node treats a connection that has sent nothing as an active request.
    for (const connection of this.#connections) {
      if (connection.bytesRead === 0) connection.destroy();
    }
  }
}

function isSending(connection: Socket): boolean {
  return connection.writableLength > 0;
}

/** Ends the stream cleanly, or destroys it if the client has stopped reading. */
function endStream({ body, res }: Context): void {
  const isStalled = res.writableNeedDrain || res.writableEnded;
  if (isStalled || !(body instanceof Readable)) return void res.destroy();
  body.unpipe(res);
  res.end();
}
