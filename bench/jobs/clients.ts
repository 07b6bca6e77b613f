import { type EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { WebSocket } from 'ws';
import type { Exchange } from './exchanges.js';
import { RawResponse } from './response.js';

const TIMEOUT_MS = 30_000;

export interface Connection {
  /** Sends one request, and resolves when its response has been checked. */
  ask(serial: number): Promise<void>;
}

/** Opens a connection to a port on loopback. */
export type Client = (port: number) => Promise<Connection>;

/** The response that a connection is waiting for. It is rejected if the connection fails. */
class Pending<Value> {
  resolve: (value: Value) => void = () => undefined;
  reject: (error: Error) => void = () => undefined;

  constructor(socket: EventEmitter) {
    socket.on('error', (error: Error) => this.reject(error));
    socket.on('close', () => this.reject(new Error('The server closed the connection')));
  }

  next(): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }
}

/** Uses a plain socket, because Node's HTTP client costs more CPU than the servers that it would load. */
export async function connectHttp(
  port: number,
): Promise<{ send(request: string): Promise<RawResponse>; close(): void }> {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
  const pending = new Pending<RawResponse>(socket);
  let response = new RawResponse();
  socket.setTimeout(TIMEOUT_MS, () => socket.destroy(new Error('The server stopped responding')));
  socket.on('data', (data: string) => {
    if (response.add(data)) pending.resolve(response);
  });
  await once(socket, 'connect');
  return {
    send(request) {
      response = new RawResponse();
      socket.write(request, 'latin1');
      return pending.next();
    },
    close: () => void socket.destroy(),
  };
}

export const httpClient =
  (exchangeFor: (serial: number) => Exchange): Client =>
  async (port) => {
    const connection = await connectHttp(port);
    return {
      async ask(serial) {
        const exchange = exchangeFor(serial);
        (await connection.send(exchange.request)).check(exchange);
      },
    };
  };

/** Sends text messages. Each must come back as the same text. */
export const socketClient =
  (path: string, messageFor: (serial: number) => string): Client =>
  async (port) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, {
      perMessageDeflate: false,
      handshakeTimeout: TIMEOUT_MS,
    });
    const pending = new Pending<string>(socket);
    socket.on('message', (data: Buffer, isBinary) =>
      pending.resolve(isBinary ? 'a binary message' : data.toString()),
    );
    await once(socket, 'open');
    return {
      async ask(serial) {
        const message = messageFor(serial);
        socket.send(message);
        const echo = await pending.next();
        if (echo !== message) throw new Error(`${message} came back as ${echo}`);
      },
    };
  };
