import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { statusText } from '../../http/http-error.js';

/** A request that Node has set aside, an upgrade or CONNECT, with the connection it has let go. */
export class UpgradeRequest {
  readonly req: IncomingMessage;
  readonly connection: Socket & { _httpMessage?: ServerResponse | null };
  /** What came after the request, in the same packet. */
  readonly head: Buffer;
  /** Whether Node has parsed a body, or is still at it. Only Node 26 and later do. */
  readonly hasParsedBody: boolean;
  #writtenBefore = Infinity;

  /** `stream` is the connection, or a stand-in for it while a body is on its way. */
  constructor(req: IncomingMessage, stream: Duplex, head: Buffer) {
    this.req = req;
    this.connection = req.socket;
    this.head = head;
    this.hasParsedBody = stream !== req.socket || req.readableLength > 0;
    stream.on('error', this.abandon);
    // An unread body before this request makes Node stop the socket, which still thinks it reads.
    if (stream === req.socket) stream._read(0);
    // Once it is answered, a connection may be a tunnel, which can be half closed.
    this.connection.on('end', () => this.isAnswered || this.abandon());
  }

  /** Whether anyone has written to the client since this request's turn came. */
  get isAnswered(): boolean {
    return this.connection.bytesWritten > this.#writtenBefore;
  }

  /** Whether the client is still there, and has had no response. */
  get isWaiting(): boolean {
    return this.connection.writable && !this.isAnswered;
  }

  readonly abandon = (): void => void this.connection.destroy();

  /** Calls back when the requests before this one are answered, unless the connection ends first. */
  awaitTurn(proceed: () => void): void {
    const { connection } = this;
    // Node has stopped passing this on, and a streamed answer would wait for ever.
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

  /** Ends the connection if it has had no answer in that time. 0 is no limit. */
  expireIn(milliseconds: number): void {
    if (!milliseconds) return;
    const timer = setTimeout(() => this.isAnswered || this.abandon(), milliseconds).unref();
    this.connection.once('close', () => clearTimeout(timer));
  }

  /** Answers without asking the app. */
  refuse(status: number, text: string): void {
    this.connection.write(
      `HTTP/1.1 ${status} ${statusText(status)}\r\nConnection: close\r\n` +
        `Content-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`,
    );
    this.connection.destroySoon();
  }
}
