import type { Server } from 'node:http';
import { baseTable, copies } from '../routing/tables.js';

export const LARGE_TABLE = copies(baseTable(), 10);

/** A server with the large route table, by its name in routing/servers.ts. */
export async function serveLargeTable(name: string): Promise<Server> {
  const { SERVERS } = await import('../routing/servers.js');
  return SERVERS[name]!(LARGE_TABLE);
}
