import type { Contender } from '../contest.js';
import type { Client } from './clients.js';

const CONNECTIONS = 16;
const PATIENCE_MS = 30_000;

// No two requests of a run have the same number, so no cache can answer for a server.
let serial = 0;

/**
 * Sends `count` requests, each connection waiting for an answer before it asks again. The server's
 * meter is reset once the connections are open, and its reading at the end is returned.
 */
export async function round(server: Contender, client: Client, count: number): Promise<number> {
  const patience = setTimeout(() => {
    throw new Error('The server stopped answering');
  }, PATIENCE_MS);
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
          patience.refresh();
        }
      }),
    );
    return await server.measure();
  } finally {
    clearTimeout(patience);
    for (const connection of connections) connection.close();
  }
}
