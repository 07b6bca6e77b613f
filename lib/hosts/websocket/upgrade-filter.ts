import { type IncomingMessage, Server as HttpServer, type ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';
import { wrapMethod } from './wrap-method.js';

type ShouldUpgrade = (req: IncomingMessage) => boolean;
type Asking = Server & { shouldUpgradeCallback?: ShouldUpgrade };
type OnIncoming = (req: IncomingMessage & { upgrade: boolean }, keepAlive: boolean) => number;
type Parsed = Socket & { parser?: object | null };

const HAS_UPGRADE_CALLBACK = 'shouldUpgradeCallback' in new HttpServer();

/**
 * Declines upgrades, as RFC 9110 (7.8) allows, before Node detaches its parser. Node then reads the
 * body and serves an ordinary request. The connection closes after that request: the parser
 * discards the rest of the packet in which an upgrade ends, even a declined one, so the next bytes
 * could be the middle of a body.
 */
export class UpgradeFilter {
  readonly #server: Asking;
  readonly #declines: (req: IncomingMessage) => boolean;
  readonly #lastRequests = new WeakMap<Socket, IncomingMessage>();
  #callback: ShouldUpgrade | undefined;
  #restoreCallback: (() => void) | undefined;
  #isRemoved = false;

  constructor(server: Server, declines: (req: IncomingMessage) => boolean) {
    this.#server = server;
    this.#declines = declines;
    if (HAS_UPGRADE_CALLBACK) this.#wrapCallback();
  }

  /**
   * Call this for each new connection, because the app may have replaced the callback in the
   * meantime.
   */
  watch(connection: Socket): void {
    if (HAS_UPGRADE_CALLBACK) this.#wrapCallback();
    else this.#wrapParser(connection);
  }

  remove(): void {
    this.#isRemoved = true;
    this.#restoreCallback?.();
  }

  /** Whether a request follows a declined upgrade on the same connection, and so must not run. */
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
    this.#restoreCallback?.();
    this.#restoreCallback = wrapMethod<ShouldUpgrade>(
      this.#server,
      'shouldUpgradeCallback',
      (original, req) => this.#decide(req, original(req)),
    );
    this.#callback = this.#server.shouldUpgradeCallback;
  }

  /**
   * Older versions of Node decide in `onIncoming`, and serve a request normally if `req.upgrade` is
   * false. Node resets that method when the connection ends.
   */
  #wrapParser({ parser }: Parsed): void {
    if (!parser) return;
    wrapMethod<OnIncoming>(parser, 'onIncoming', (original, req, keepAlive) => {
      if (req.upgrade && req.method !== 'CONNECT' && !this.#isRemoved) {
        req.upgrade = this.#decide(req, this.#server.listenerCount('upgrade') > 0);
      }
      return original(req, keepAlive);
    });
  }

  #decide(req: IncomingMessage, allowed: boolean): boolean {
    if (this.isStray(req)) return false;
    if (allowed && !this.#declines(req)) return true;
    this.#lastRequests.set(req.socket, req);
    return false;
  }
}
