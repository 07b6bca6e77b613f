import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import { WebSocket } from 'ws';
import { defer } from './cleanup.js';
import { until } from './http.js';

/** Resolves once the handshake is answered. `status` is 101 if the socket is open. */
export function connect(port, path, { scheme = 'ws', protocols = [], ...options } = {}) {
  const socket = new WebSocket(`${scheme}://127.0.0.1:${port}${path}`, protocols, options);
  const messages = [];
  socket.on('message', (data) => messages.push(String(data))).on('error', () => {});
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve([code, String(reason)])),
  );
  defer(() => socket.terminate());
  const peer = {
    socket,
    messages,
    closed,
    async received(count) {
      await until(() => messages.length >= count, `${count} messages`);
      return messages;
    },
  };
  return new Promise((resolve, reject) => {
    socket.on('error', reject).on('upgrade', async ({ headers }) => {
      await once(socket, 'open').catch(reject);
      resolve({ ...peer, status: 101, headers });
    });
    socket.on('unexpected-response', async (_, response) => {
      const text = (await response.toArray()).join('');
      resolve({ ...peer, status: response.statusCode, headers: response.headers, text });
      socket.terminate();
    });
  });
}

export function attach(routes, server, options) {
  const attachment = routes.attach(server, options);
  defer(() => attachment.close());
  return attachment;
}

export const HANDSHAKE = (path) =>
  `GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
  `Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n`;

/** A bare connection. `closed` gives all that the server sent on it. */
export async function dial(port, tlsOptions = undefined) {
  const address = { host: '127.0.0.1', port, noDelay: true };
  const socket = tlsOptions ? tls.connect({ ...address, ...tlsOptions }) : net.connect(address);
  let text = '';
  socket.on('data', (data) => (text += data.toString('latin1'))).on('error', () => {});
  const closed = new Promise((resolve) => socket.on('close', () => resolve(text)));
  defer(() => socket.destroy());
  await once(socket, tlsOptions ? 'secureConnect' : 'connect');
  return {
    socket,
    closed,
    heard: (part) => until(() => text.includes(part), part).then(() => text),
  };
}

// A pre-shared key, so that no certificate is needed.
const KEY = Buffer.alloc(32, 1);
const PSK = { ciphers: 'PSK-AES128-GCM-SHA256', maxVersion: 'TLSv1.2' };
export const TLS_SERVER = { ...PSK, pskCallback: () => KEY };
export const TLS_CLIENT = {
  ...PSK,
  pskCallback: () => ({ psk: KEY, identity: 'test' }),
  checkServerIdentity: () => {},
};
