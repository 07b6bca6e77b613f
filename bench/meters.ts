import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Meter {
  /** Takes one measurement of a contender. */
  readonly measure: () => number | Promise<number>;
  /** The loopback port, if the contender is a server. */
  readonly port?: number;
}

export async function listen(server: Server, measure: Meter['measure']): Promise<Meter> {
  // Connections must stay open while the other contenders have their turns.
  server.keepAliveTimeout = 60_000;
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  return { measure, port: (server.address() as AddressInfo).port };
}

/** Microseconds of CPU since the last reading: user and system, on all of this process's threads. */
export function cpuMeter(): () => number {
  let last = 0;
  return () => {
    const { user, system } = process.cpuUsage();
    const used = user + system - last;
    last += used;
    return used;
  };
}

/** The most memory that this process has had resident, in bytes. */
export function peakMemory(): number {
  // On Linux, `maxRSS` starts at the size of the parent process, which would hide a smaller peak.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
}
