import type { Server } from 'node:http';
import { Duplex } from 'node:stream';

/** What Koa reads from a socket. */
interface SocketFields {
  readonly encrypted: boolean;
  readonly remoteAddress: string | undefined;
}

/** Opens a connection to the server in memory, and returns the client's end. */
export function connect(server: Server, fields: SocketFields): Duplex {
  const [client, accepted] = [new MemorySocket(), new MemorySocket()];
  client.peer = accepted;
  accepted.peer = client;
  // The app learns at once that the client has left, even if it is not reading.
  client.once('close', () => accepted.destroy());
  // The client still reads what was sent before the server closed the connection.
  accepted.once('close', () => client.push(null));
  server.emit('connection', Object.assign(accepted, fields));
  return client;
}

/** One end of a connection. A write finishes only when the other end has room for more. */
class MemorySocket extends Duplex {
  peer!: MemorySocket;
  #resumeWriter: (() => void) | undefined;

  override _writev(writes: { chunk: Buffer }[], done: () => void): void {
    // A copy, because the writer may reuse its buffer.
    const data = Buffer.concat(writes.map(({ chunk }) => chunk));
    // Wait for the event loop as real I/O does, or an endless body would block timers and aborts.
    setImmediate(() => this.peer.#receive(data, done));
  }

  override _final(done: () => void): void {
    this.peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    // A write that is on its way arrives first.
    setImmediate(done, error);
  }

  override _read(): void {
    const resume = this.#resumeWriter;
    this.#resumeWriter = undefined;
    resume?.();
  }

  #receive(data: Buffer, done: () => void): void {
    if (this.push(data)) done();
    else this.#resumeWriter = done;
  }

  // Middleware calls these TCP settings, which have no meaning in memory.

  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }
}
