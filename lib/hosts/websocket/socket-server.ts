import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Context } from 'koa';
import { type WebSocket, WebSocketServer } from 'ws';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { sizeOf } from '../../base/size.js';
import type { AttachOptions } from './options.js';
import { originCheck } from './origins.js';

const OWN_HEADERS = /^(content-|sec-websocket-|connection$|upgrade$|transfer-encoding$)/i;
/** Milliseconds that a client has to reply to the close frame at shutdown. */
const CLOSE_TIMEOUT = 2000;

/** The sockets of one `attach`: their handshakes, heartbeat and shutdown. */
export class SocketServer {
  readonly checkOrigin: (ctx: Context) => string | undefined;
  readonly #server: WebSocketServer;
  readonly #responses = new WeakMap<IncomingMessage, ServerResponse>();
  readonly #awaitingPong = new WeakSet<WebSocket>();
  readonly #interval: number;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(options: AttachOptions) {
    checkKeys(options, ['maxPayload', 'origins', 'heartbeat', 'prefix']);
    const { maxPayload = 1024 * 1024, heartbeat = 30_000, origins } = options;
    if (heartbeat !== false && !(typeof heartbeat === 'number' && heartbeat >= 0)) {
      throw new OrionError('heartbeat is a number of milliseconds, or false.');
    }
    this.checkOrigin = originCheck(origins);
    this.#interval = heartbeat || 0;
    this.#server = new WebSocketServer({
      noServer: true,
      maxPayload: sizeOf(maxPayload, 'maxPayload'),
      handleProtocols: (offered, req) => {
        const chosen =
          this.#responses.get(req)?.getHeader('Sec-WebSocket-Protocol') ?? [...offered][0];
        return typeof chosen === 'string' && offered.has(chosen) && chosen;
      },
    });
    this.#server.on('headers', (lines, req) =>
      lines.push(...headerLines(this.#responses.get(req))),
    );
  }

  /** Completes the handshake, with the headers and cookies that the app set on its response. */
  handshake(
    res: ServerResponse,
    connection: Duplex,
    head: Buffer,
    open: (socket: WebSocket) => void,
  ): void {
    this.#responses.set(res.req, res);
    this.#server.handleUpgrade(res.req, connection, head, (socket) => {
      this.#watch(socket);
      open(socket);
    });
  }

  close(): Promise<void> {
    const sockets = [...this.#server.clients];
    for (const socket of sockets) socket.close(1001, 'Going Away');
    const deadline = setTimeout(
      () => sockets.forEach((socket) => socket.terminate()),
      CLOSE_TIMEOUT,
    );
    return new Promise<void>((resolve) => this.#server.close(() => resolve())).finally(() =>
      clearTimeout(deadline),
    );
  }

  #watch(socket: WebSocket): void {
    if (this.#interval === 0) return;
    this.#heartbeat ??= setInterval(() => this.#beat(), this.#interval).unref();
    socket.on('pong', () => this.#awaitingPong.delete(socket));
    socket.on('close', () => {
      if (this.#server.clients.size > 0) return;
      clearInterval(this.#heartbeat);
      this.#heartbeat = undefined;
    });
  }

  #beat(): void {
    for (const socket of this.#server.clients) {
      // While a backlog has the socket paused, the pong may be waiting behind unread messages.
      if (socket.isPaused) this.#awaitingPong.delete(socket);
      else if (this.#awaitingPong.has(socket)) socket.terminate();
      else this.#awaitingPong.add(socket);
      if (socket.readyState === socket.OPEN) socket.ping();
    }
  }
}

function headerLines(res: ServerResponse | undefined): string[] {
  return Object.entries(res?.getHeaders() ?? {})
    .filter(([name]) => !OWN_HEADERS.test(name))
    .flatMap(([name, values = []]) => [values].flat().map((value) => `${name}: ${value}`));
}
