import { once } from 'node:events';
import { connect } from 'node:net';
import { WebSocket } from 'ws';
import type { Exchange } from './exchanges.js';

export interface Connection {
  /** Sends one request, and settles when its answer has been checked. */
  ask(serial: number): Promise<void>;
  close(): void;
}

/** Opens a connection to a port on loopback. */
export type Client = (port: number) => Promise<Connection>;

type Pending<Expected> = { expected: Expected; resolve(): void; reject(error: Error): void };

/** Whether the whole answer has come. Throws if it is the wrong one. */
function isAnswered(received: string, { request, status, type, answer }: Exchange): boolean {
  const end = received.indexOf('\r\n\r\n');
  if (end === -1) return false;
  const head = received.slice(0, end).toLowerCase();
  const headIsRight =
    head.startsWith(`http/1.1 ${status} `) &&
    head.includes(`\ncontent-type: ${type}`) &&
    Number(/\ncontent-length: (\d+)/.exec(head)?.[1]) === answer.length;
  if (headIsRight && received.length < end + 4 + answer.length) return false;
  if (headIsRight && received.slice(end + 4) === answer) return true;
  throw new Error(
    `${request.slice(0, request.indexOf('\r'))} should get ${status} ${answer.slice(0, 200)}, but got\n${received.slice(0, 1000)}`,
  );
}

/** On a bare socket, because Node's own client costs more than the servers that it would load. */
export const httpClient =
  (exchangeFor: (serial: number) => Exchange): Client =>
  async (port) => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    let pending: Pending<Exchange> | undefined;
    let received = '';
    socket.on('data', (data: string) => {
      try {
        if (pending && isAnswered((received += data), pending.expected)) pending.resolve();
      } catch (error) {
        socket.destroy(error as Error);
      }
    });
    socket.on('error', (error) => pending?.reject(error));
    socket.on('close', () => pending?.reject(new Error('The server hung up')));
    await once(socket, 'connect');
    return {
      ask: (serial) =>
        new Promise((resolve, reject) => {
          [pending, received] = [{ expected: exchangeFor(serial), resolve, reject }, ''];
          socket.write(pending.expected.request, 'latin1');
        }),
      close: () => void socket.destroy(),
    };
  };

/** Sends text messages, each of which must come back as text. */
export const socketClient =
  (path: string, messageFor: (serial: number) => string): Client =>
  async (port) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { perMessageDeflate: false });
    let pending: Pending<string> | undefined;
    socket.on('message', (data: Buffer, isBinary) => {
      if (!isBinary && data.toString() === pending?.expected) pending.resolve();
      else pending?.reject(new Error(`${pending.expected} came back as ${data.toString()}`));
    });
    socket.on('error', (error) => pending?.reject(error));
    socket.on('close', () => pending?.reject(new Error('The server hung up')));
    await once(socket, 'open');
    return {
      ask: (serial) =>
        new Promise((resolve, reject) => {
          pending = { expected: messageFor(serial), resolve, reject };
          socket.send(pending.expected);
        }),
      close: () => socket.close(),
    };
  };
