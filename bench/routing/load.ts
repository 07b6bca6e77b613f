import { connect } from 'node:net';
import type { Probe } from './tables.js';

const CONNECTIONS = 16;
const PIPELINED = 10;
const DURATION_MS = 100;
const TIMEOUT_MS = 30_000;

/** Requests a second from a server on loopback, with every response checked. */
export async function load(port: number, nextProbe: () => Probe): Promise<number> {
  const started = performance.now();
  const counts = await Promise.all(
    Array.from({ length: CONNECTIONS }, () => converse(port, nextProbe, started + DURATION_MS)),
  );
  return (counts.reduce((sum, count) => sum + count) * 1000) / (performance.now() - started);
}

function converse(port: number, nextProbe: () => Probe, deadline: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    let waiting: Probe[] = [];
    let [unread, completed] = ['', 0];

    const sendBatch = (): void => {
      waiting = Array.from({ length: PIPELINED }, nextProbe);
      socket.write(
        waiting
          .map(({ method, url }) => `${method} ${url} HTTP/1.1\r\nHost: localhost\r\n\r\n`)
          .join(''),
      );
    };
    socket.on('data', (data: string) => {
      unread += data;
      for (let end; (end = unread.indexOf('\r\n\r\n')) !== -1; completed++) {
        const { url, expected } = waiting[0]!;
        const stop = end + 4 + expected.length;
        if (unread.length < stop) return;
        if (!unread.startsWith('HTTP/1.1 200') || !unread.startsWith(expected, end + 4)) {
          return void socket.destroy(new Error(`${url} got ${unread.slice(0, stop)}`));
        }
        waiting.shift();
        unread = unread.slice(stop);
      }
      if (waiting.length > 0) return;
      if (performance.now() < deadline) sendBatch();
      else socket.end();
    });
    socket.setTimeout(TIMEOUT_MS, () => socket.destroy(new Error('The server stopped responding')));
    socket
      .on('connect', sendBatch)
      .on('error', reject)
      .on('close', () => resolve(completed));
  });
}
