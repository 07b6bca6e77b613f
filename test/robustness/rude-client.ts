import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { until } from '../support/http.js';
import { offsets, oneIn, placeIn, requests, spell, withoutBait } from './requests.js';

/** Milliseconds after which the server is taken to hang. */
export const PATIENCE = Number(process.env.RUDE_PATIENCE ?? 15_000);

const LAST_REQUEST = 'GET /ping HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n';
const TAKEN_OVER = /HTTP\/1\.1 (101|200 Connection Established)/;

const sending = {
  pipeline: fc
    .oneof(fc.tuple(requests), fc.array(requests, { minLength: 1, maxLength: 3 }))
    .map((list) => list.filter(({ onlyFirst }, at) => at === 0 || !onlyFirst)),
  stallsAt: fc.array(offsets, { maxLength: 2 }),
};

/** What one client does on one connection. */
export const clients = fc.oneof(
  { weight: 1, arbitrary: fc.record({ ...sending, ending: fc.constant('wait') }) },
  {
    weight: 3,
    arbitrary: fc.record({
      ...sending,
      cutAt: oneIn(2, offsets),
      corrupt: oneIn(4, fc.record({ at: offsets, byte: fc.nat(255) })),
      reads: fc.boolean(),
      lingers: fc.constantFrom(0, 1, 4, 10, 30),
      ending: fc.constantFrom('end', 'destroy', 'resetAndDestroy'),
    }),
  },
);

/**
 * Plays a client, and gives the start of what it heard. One that waits has sent whole requests,
 * and one that ends has said that no more is coming, so the server owes both an end.
 */
export async function play(port, client) {
  const { stallsAt = [], reads = true, lingers = 0, ending } = client;
  const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');

  let [heard, tail, takenOver] = ['', '', false];
  socket.on('error', () => {}).setEncoding('latin1');
  socket.on('data', (text) => {
    if (heard.length < 200) heard += text.slice(0, 200);
    takenOver ||= TAKEN_OVER.test(tail + text);
    tail = (tail + text).slice(-40);
  });
  if (!reads) socket.pause();

  try {
    const bytes = bytesOf(client);
    let sent = 0;
    for (const stall of stallsAt.map((at) => placeIn(bytes, at)).sort((a, b) => a - b)) {
      socket.write(bytes.slice(sent, stall), 'latin1');
      sent = stall;
      await sleep(8);
    }
    socket.write(bytes.slice(sent), 'latin1');
    if (lingers > 0) await sleep(lingers);

    if (ending === 'resetAndDestroy' && socket.writable) socket.resetAndDestroy();
    if (ending === 'end') socket.end().resume();
    if (ending === 'end' || ending === 'wait') {
      const done = () => socket.destroyed || (ending === 'wait' && takenOver);
      await until(done, `the server to finish with ${describeClient(client)}`, PATIENCE);
    }
    return heard;
  } finally {
    socket.destroy();
  }
}

function bytesOf({ pipeline, ending, corrupt, cutAt }) {
  let bytes = pipeline.map(spell).join('');
  if (ending === 'wait') return bytes + LAST_REQUEST;
  if (corrupt) {
    const at = placeIn(bytes, corrupt.at);
    bytes = withoutBait(bytes);
    bytes = bytes.slice(0, at) + String.fromCharCode(corrupt.byte) + bytes.slice(at + 1);
  }
  return cutAt === undefined ? bytes : bytes.slice(0, placeIn(bytes, cutAt) + 1);
}

export function describeClient(client) {
  return JSON.stringify(client, (key, value) => (key === 'body' ? undefined : value));
}
