import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { statusText } from '../../http/http-error.js';

/** An upgrade or CONNECT request, with the connection that Node no longer manages. */
export class UpgradeRequest {
  readonly req: IncomingMessage;
  readonly connection: Socket & { _httpMessage?: ServerResponse | null };
  /** What came after the request, in the same packet. */
  readonly head: Buffer;
  /**
   * Whether Node has parsed a body or is still parsing it. This happens only in Node 26 and later.
   */
  readonly hasParsedBody: boolean;
  #writtenBefore = Infinity;

  /** `stream` is the connection, or a stand-in for it while a body is on its way. */
  constructor(req: IncomingMessage, stream: Duplex, head: Buffer) {
    this.req = req;
    this.connection = req.socket;
    this.head = head;
    this.hasParsedBody = stream !== req.socket || req.readableLength > 0;
    stream.on('error', this.abandon);
    // If an earlier request's body was not read, Node has stopped the socket but still marks it as
    // reading. Restart it.
    if (stream === req.socket) stream._read(0);
    // After the response, the connection may be a tunnel, which can be half closed.
    this.connection.on('end', () => this.hasResponse || this.abandon());
  }

  /** Whether anyone has written to the client since this request's turn came. */
  get hasResponse(): boolean {
    return this.connection.bytesWritten > this.#writtenBefore;
  }

  /** Whether the client is still there, and has had no response. */
  get isWaiting(): boolean {
    return this.connection.writable && !this.hasResponse;
  }

  readonly abandon = (): void => void this.connection.destroy();

  /** Calls back when the requests before this one are answered, unless the connection ends first. */
  awaitTurn(proceed: () => void): void {
    const { connection } = this;
    // Node no longer forwards `drain`, so a streamed response would wait for ever.
    const drain = (): void => void connection._httpMessage?.emit('drain');
    const check = (): void => {
      if (connection.destroyed) return;
      if (connection._httpMessage) return void connection._httpMessage.once('close', check);
      connection.off('drain', drain);
      this.#writtenBefore = connection.bytesWritten;
      if (connection.writable) proceed();
      else connection.destroySoon();
    };
    connection.on('drain', drain);
    check();
  }

  /** A request like this one, without a body, that an app can change freely. */
  copyRequest(): IncomingMessage {
    const { req } = this;
    const copy = new (req.constructor as typeof IncomingMessage)(this.connection);
    const { method, url, httpVersion, httpVersionMajor, httpVersionMinor } = req;
    Object.assign(copy, { method, url, httpVersion, httpVersionMajor, httpVersionMinor });
    Object.assign(copy, {
      headers: { ...req.headers },
      headersDistinct: { ...req.headersDistinct },
      rawHeaders: [...req.rawHeaders],
      upgrade: true,
      complete: true,
    });
    copy.push(null);
    return copy;
  }

  /** Closes the connection if no response is sent in this time. 0 means no limit. */
  expireIn(milliseconds: number): void {
    if (!milliseconds) return;
    const timer = setTimeout(() => this.hasResponse || this.abandon(), milliseconds).unref();
    this.connection.once('close', () => clearTimeout(timer));
  }

  /** Sends an error response without calling the app. */
  refuse(status: number, text: string): void {
    this.connection.write(
      `HTTP/1.1 ${status} ${statusText(status)}\r\nConnection: close\r\n` +
        `Content-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`,
    );
    this.connection.destroySoon();
  }
}
