import type { Contender } from '../contest.js';
import type { Client } from './clients.js';

const CONNECTIONS = 16;
const TIMEOUT_MS = 30_000;

// Each request of a run has a different number, so that no server can use a cached response.
let serial = 0;

/**
 * Sends `count` requests. Each connection waits for a response before it sends again. Returns the
 * server's CPU time for the requests, without the time to open the connections.
 */
export async function round(server: Contender, client: Client, count: number): Promise<number> {
  const timeout = setTimeout(() => {
    throw new Error('The server stopped responding');
  }, TIMEOUT_MS);
  const connections = await Promise.all(
    Array.from({ length: Math.min(CONNECTIONS, count) }, () => client(server.port)),
  );
  try {
    await server.measure();
    let left = count;
    await Promise.all(
      connections.map(async (connection) => {
        while (left-- > 0) {
          await connection.ask(++serial);
          timeout.refresh();
        }
      }),
    );
    return await server.measure();
  } finally {
    clearTimeout(timeout);
    for (const connection of connections) connection.close();
  }
}
