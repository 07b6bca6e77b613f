// Sends generated requests to every operation and channel of an OpenAPI document.
import fc from 'fast-check';
import { connect } from '../support/sockets.js';
import { encode, requestsOf } from './requests.js';
import { checkerOf } from './responses.js';
import { junk, valuesOf } from './values.js';

const SEED = Number(process.env.SEED ?? 2026);
const VALID_PER_ROUND = 8;
const MAX_ROUNDS = 12;

/** Channels come first, so that they are open while the other requests cause messages. */
export function operationsOf(document) {
  const channels = Object.entries(document['x-channels'] ?? {}).map(([path, it]) => ({
    ...it,
    method: 'WS',
    path,
  }));
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, it]) => ({ ...it, method: method.toUpperCase(), path })),
  );
  return [...channels, ...operations].map((it) => ({ ...it, name: `${it.method} ${it.path}` }));
}

/**
 * Returns an exchange for each request: `{ name, kind, target, status, type, text, items }`. A round
 * has every kind of request. An operation gets more rounds until it has sent each of its statuses.
 */
export async function explore(document, { port, secrets = {} }) {
  const base = document.servers[0].url.replace(/\/$/, '');
  const exchanges = [];
  // Each document and each sample gets its own seed, so that they do not repeat each other.
  let seed = Buffer.from(base).reduce((sum, byte) => sum + byte * 1000, SEED);

  for (const operation of operationsOf(document)) {
    const kinds = Object.entries(requestsOf(operation, document, secrets));
    const { name, method, path, receives } = operation;
    const messages = receives
      ? fc.array(fc.oneof(valuesOf(receives, document), junk), { minLength: 1, maxLength: 3 })
      : fc.constant([]);
    const missing = new Set(Object.keys(operation.responses).map(Number));

    for (let round = 0; round < MAX_ROUNDS && missing.size > 0; round++) {
      for (const [kind, requests] of kinds) {
        const options = { seed: seed++, numRuns: kind === 'valid' ? VALID_PER_ROUND : 1 };
        for (const [request, toSend] of fc.sample(fc.tuple(requests, messages), options)) {
          const encoded = encode(base + path, request);
          const response = await (method === 'WS'
            ? openSocket(port, encoded, toSend)
            : send(port, method, encoded));
          missing.delete(response.status);
          exchanges.push({ name, kind, target: encoded.target, ...response });
        }
      }
    }
  }
  // Streams and sockets stay open until now, to collect all that they are sent.
  return Promise.all(
    exchanges.map(async ({ close, ...exchange }) => ({ ...exchange, items: await close?.() })),
  );
}

/** One example of each way in which the exchanges differ from the document. */
export function mismatches(document, exchanges) {
  const check = checkerOf(document);
  const operations = new Map(operationsOf(document).map((it) => [it.name, it]));
  const found = new Map();
  for (const exchange of exchanges) {
    const { name, kind, target, text } = exchange;
    for (const fault of check(operations.get(name), exchange)) {
      const example = `${kind}, ${target.slice(0, 100)}, got ${text.slice(0, 200)}`;
      found.set(`${name}: ${fault}`, `${name}: ${fault} (${example})`);
    }
  }
  return [...found.values()];
}

const bareType = (header) => header?.split(';')[0];

async function send(port, method, { target, headers, body }) {
  const options = { method, headers, body, redirect: 'manual' };
  const response = await fetch(`http://127.0.0.1:${port}${target}`, options);
  const head = { status: response.status, type: bareType(response.headers.get('content-type')) };
  if (head.type !== 'text/event-stream') return { ...head, text: await response.text() };

  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const read = async (text) => {
    const { done, value } = await reader.read();
    return done ? text : read(text + value);
  };
  const reading = read('');
  async function close() {
    await reader.cancel();
    return [...(await reading).matchAll(/^data: (.*)\n/gm)].map(([, data]) => data);
  }
  return { ...head, text: '', close };
}

async function openSocket(port, { target, headers }, toSend) {
  const peer = await connect(port, target, { headers });
  const { status, text = '' } = peer;
  if (status !== 101) return { status, type: bareType(peer.headers['content-type']), text };
  for (const message of toSend) peer.socket.send(JSON.stringify(message));
  async function close() {
    peer.socket.close();
    await peer.closed;
    return peer.messages;
  }
  return { status, text, close };
}
