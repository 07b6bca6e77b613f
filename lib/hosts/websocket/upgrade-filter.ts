import { type IncomingMessage, Server as HttpServer, type ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';

type ShouldUpgrade = (req: IncomingMessage) => boolean;
type Asking = Server & { shouldUpgradeCallback?: ShouldUpgrade };
type Parsed = Socket & {
  parser?: { onIncoming(req: IncomingMessage & { upgrade: boolean }, keep: boolean): number };
};

const NODE_ASKS = 'shouldUpgradeCallback' in new HttpServer();

/**
 * Declines upgrades, as RFC 9110 (7.8) allows, before Node sets them aside. Its own parser then
 * goes on to read the body, and serves an ordinary request.
 *
 * That request is its connection's last. The parser throws away the rest of the packet in which an
 * upgrade ends, even a declined one, so what it reads next could be the middle of a body.
 */
export class UpgradeFilter {
  readonly #server: Asking;
  readonly #declines: (req: IncomingMessage) => boolean;
  readonly #lastRequests = new WeakMap<Socket, IncomingMessage>();
  #callback: ShouldUpgrade | undefined;

  constructor(server: Server, declines: (req: IncomingMessage) => boolean) {
    this.#server = server;
    this.#declines = declines;
    if (NODE_ASKS) this.#wrapCallback();
  }

  /** For each new connection, as the app may have set a callback of its own since the last. */
  watch(connection: Socket): void {
    if (NODE_ASKS) this.#wrapCallback();
    else this.#wrapParser(connection);
  }

  /** Whether a request comes after its connection's last, and so must not be run. */
  isStray(req: IncomingMessage): boolean {
    return (this.#lastRequests.get(req.socket) ?? req) !== req;
  }

  closeIfLast(req: IncomingMessage, res: ServerResponse): void {
    const { socket } = req;
    if (this.#lastRequests.get(socket) !== req) return;
    res.shouldKeepAlive = false;
    // A `Connection` header from the app would overrule that.
    res.once('finish', () => socket.destroySoon());
  }

  #wrapCallback(): void {
    const theirs = this.#server.shouldUpgradeCallback;
    if (theirs === undefined || theirs === this.#callback) return;
    this.#callback = (req) => this.#decide(req, theirs.call(this.#server, req));
    this.#server.shouldUpgradeCallback = this.#callback;
  }

  /** An older Node decides in `onIncoming`, where it serves any request whose flag is down. */
  #wrapParser({ parser }: Parsed): void {
    if (!parser) return;
    const onIncoming = parser.onIncoming.bind(parser);
    parser.onIncoming = (req, keepAlive) => {
      if (req.upgrade && req.method !== 'CONNECT') {
        req.upgrade = this.#decide(req, this.#server.listenerCount('upgrade') > 0);
      }
      return onIncoming(req, keepAlive);
    };
  }

  #decide(req: IncomingMessage, allowed: boolean): boolean {
    if (this.isStray(req)) return false;
    if (allowed && !this.#declines(req)) return true;
    // So that no middleware takes up the offer.
    if (allowed) delete req.headers.upgrade;
    this.#lastRequests.set(req.socket, req);
    return false;
  }
}
