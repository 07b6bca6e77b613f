import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { Context, Next } from 'koa';

/** Node has no event for a connection that becomes idle. */
const SWEEP_EVERY = 50;

/**
 * Ends what would keep a closed server waiting: event streams, connections that are kept alive
 * after their answer, and those that a browser has opened ahead of need. Requests may finish.
 */
export class Shutdown {
  readonly #server: Server;
  readonly #connections = new Set<Socket>();
  readonly #streams = new Set<Context>();

  constructor(server: Server) {
    this.#server = server;
    server.on('connection', (connection) => {
      this.#connections.add(connection);
      connection.once('close', () => this.#connections.delete(connection));
    });
    // Node takes a connection for idle once its answer is ended, and would cut what is still unsent.
    const closeIdle = server.closeIdleConnections.bind(server);
    server.closeIdleConnections = () => {
      if (![...this.#connections].some(isSending)) closeIdle();
    };
  }

  /** Goes first in the app, to see each answer as it will be sent. */
  readonly watch = async (ctx: Context, next: Next): Promise<void> => {
    await next();
    if (!this.#server.listening) ctx.set('Connection', 'close');
    if (ctx.type !== 'text/event-stream' || !ctx.writable) return;
    this.#streams.add(ctx);
    ctx.res.once('close', () => this.#streams.delete(ctx));
  };

  begin(): void {
    const sweeping = setInterval(() => this.#sweep(), SWEEP_EVERY).unref();
    this.#server.once('close', () => clearInterval(sweeping));
  }

  #sweep(): void {
    for (const ctx of this.#streams) endStream(ctx);
    this.#server.closeIdleConnections();
    // Node takes these for requests that have begun.
    for (const connection of this.#connections) {
      if (connection.bytesRead === 0) connection.destroy();
    }
  }
}

function isSending(connection: Socket): boolean {
  return connection.writableLength > 0;
}

/** In good order, unless the client has stopped reading. */
function endStream({ body, res }: Context): void {
  const isStalled = res.writableNeedDrain || res.writableEnded;
  if (isStalled || !(body instanceof Readable)) return void res.destroy();
  body.unpipe(res);
  res.end();
}
