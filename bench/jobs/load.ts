import type { Contender } from '../contest.js';
import type { Client, Connection } from './clients.js';

const CONNECTIONS = 16;
const TIMEOUT_MS = 30_000;

// Each request of a run has a different number, so that no server can use a cached response.
let serial = 0;

/** A server's connections stay open until its process ends. */
const opened = new WeakMap<Contender, Connection[]>();

async function connectionsTo(server: Contender, client: Client): Promise<Connection[]> {
  if (!opened.has(server)) {
    const opening = Array.from({ length: CONNECTIONS }, () => client(server.port));
    opened.set(server, await Promise.all(opening));
    // This reading takes the cost of starting and connecting out of the next reading.
    await server.measure();
  }
  return opened.get(server)!;
}

/**
 * Sends `count` requests. Each connection waits for a response before it sends again. Returns the
 * server's CPU time since the previous call, so work that the server does later is counted too.
 */
export async function load(server: Contender, client: Client, count: number): Promise<number> {
  const timeout = setTimeout(() => {
    throw new Error('The server stopped responding');
  }, TIMEOUT_MS);
  try {
    let left = count;
    await Promise.all(
      (await connectionsTo(server, client)).map(async (connection) => {
        while (left-- > 0) {
          await connection.ask(++serial);
          timeout.refresh();
        }
      }),
    );
    return await server.measure();
  } finally {
    clearTimeout(timeout);
  }
}
