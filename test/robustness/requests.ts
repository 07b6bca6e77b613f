import { brotliCompressSync, constants, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';

const json = { type: 'application/json', body: JSON.stringify({ text: 'tea '.repeat(50) }) };
const form = { type: 'application/x-www-form-urlencoded', body: `text=${'tea+'.repeat(50)}` };

/**
 * What a polite client asks of test/fixtures/watched-server.mjs, and the status that it gets.
 * To put a feature to the test, add a route there and a line here: the rudeness is generated.
 */
export const REQUESTS = [
  { line: 'GET /ping', status: 200 },
  { line: 'GET /no/where', status: 404 },
  { line: 'POST /ignore', ...json, status: 200 },
  { line: 'POST /throw', ...json, status: 500 },
  { line: 'POST /echo', ...json, status: 200 },
  { line: 'POST /echo', ...form, status: 200 },
  { line: 'POST /echo', ...form, body: `_method=PUT&${form.body}`, status: 200 },
  { line: 'POST /rendered/echo', ...json, status: 200 },
  { line: 'POST /no/where', ...form, status: 404 },
  { line: 'GET /files/small', status: 200 },
  { line: 'GET /files/large', status: 200 },
  { line: 'HEAD /files/large', status: 200 },
  ...['node', 'web'].flatMap((kind) => [
    { line: `GET /${kind}/good`, status: 200 },
    { line: `HEAD /${kind}/good`, status: 200 },
    { line: `GET /${kind}/early`, status: 500 },
    { line: `GET /${kind}/late`, status: 200 },
  ]),
  { line: 'GET /read/returned', status: 200 },
  { line: 'GET /read/missing', status: [404, 500] },
  { line: 'POST /express/json', ...json, status: 200 },
  { line: 'POST /express/next/echo', ...form, status: 200 },
  // Express, with or without Orion, leaves the file open if its turn in a pipeline never comes.
  { line: 'GET /express/file/sent', status: 200, onlyFirst: true },
  { line: 'GET /express/file/missing', status: 404 },
  { line: 'GET /express/late', status: 200 },
  { line: 'GET /room', upgrade: 'websocket', status: 101 },
  { line: 'GET /socket', upgrade: 'websocket', status: 101 },
  { line: 'CONNECT example.test:443', status: 200 },
];

/** A body that shows up in the server's report if it is ever read as a request. */
const BAIT = 'GET /smuggled HTTP/1.1\r\nHost: localhost\r\n\r\n';

const BODIES = {
  none: '',
  byte: 'x',
  bait: BAIT,
  'long bait': BAIT.repeat(3000),
  'just over the limit': 'text='.padEnd(1024 * 1024 + 1, 'a'),
};

const CODINGS = {
  gzip: gzipSync,
  deflate: deflateSync,
  br: (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }),
};

const UPGRADES = {
  websocket: [
    'Connection: Upgrade',
    'Upgrade: websocket',
    'Sec-WebSocket-Version: 13',
    'Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==',
  ],
  h2c: ['Connection: Upgrade, HTTP2-Settings', 'Upgrade: h2c', 'HTTP2-Settings: AAMAAABk'],
  unknown: ['Connection: Upgrade', 'Upgrade: unknown/1'],
};

/** Three messages and a ping, masked with zeros. */
const FRAMES = `${'\x81\x83\0\0\0\0tea'.repeat(3)}\x89\x80\0\0\0\0`;

/** The arbitrary's value once in `times`, and else undefined. */
export const oneIn = (times, arbitrary) =>
  fc.oneof({ weight: times - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

/** A place in some bytes. Negative ones count from the end, where checksums and last chunks are. */
export const offsets = fc.oneof(fc.nat(2_000_000), fc.integer({ min: -12, max: -1 }));
export const placeIn = ({ length }, offset) => ((offset % length) + length) % length;

const keyOf = (table) => fc.constantFrom(...Object.keys(table));

/** Requests that may be odd in many ways, but are always framed rightly. */
export const requests = fc
  .tuple(
    fc.constantFrom(...REQUESTS),
    fc.record({
      upgrade: oneIn(3, keyOf(UPGRADES)),
      otherBody: oneIn(3, keyOf(BODIES)),
      coding: oneIn(2, keyOf(CODINGS)),
      damageAt: oneIn(3, offsets),
      chunked: oneIn(3, fc.constant(true)),
      expects: oneIn(10, fc.constant(true)),
      padding: oneIn(6, fc.constantFrom(990, 1100, 2100)),
    }),
  )
  .map(([request, oddities]) => ({
    ...request,
    ...oddities,
    upgrade: request.upgrade ?? oddities.upgrade,
  }));

/** The request's bytes, as Latin-1 text. */
export function spell(request) {
  const { line, type, upgrade, coding, chunked, expects, padding = 0 } = request;
  const body = bodyOf(request);
  const head = [
    `${line} HTTP/1.1`,
    'Host: localhost',
    ...(UPGRADES[upgrade] ?? []),
    type && `Content-Type: ${type}`,
    body && coding && `Content-Encoding: ${coding}`,
    expects && 'Expect: 100-continue',
    // Node keeps only so many headers, yet frames the body by those that it has dropped.
    ...Array(padding).fill('a:b'),
    body && (chunked ? 'Transfer-Encoding: chunked' : `Content-Length: ${body.length}`),
  ];
  const frames = request.status === 101 ? FRAMES : '';
  return `${head.filter(Boolean).join('\r\n')}\r\n\r\n${body && chunked ? inChunks(body) : body}${frames}`;
}

function bodyOf({ body = '', otherBody, coding, damageAt }) {
  const text = BODIES[otherBody] ?? body;
  if (!text || !coding) return text;
  const packed = CODINGS[coding](Buffer.from(text));
  if (damageAt !== undefined) packed[placeIn(packed, damageAt)] ^= 0xff;
  return packed.toString('latin1');
}

function inChunks(body) {
  const half = Math.ceil(body.length / 2);
  const chunks = [body.slice(0, half), body.slice(half)].filter(Boolean);
  return [...chunks, ''].map((chunk) => `${chunk.length.toString(16)}\r\n${chunk}\r\n`).join('');
}

/** For bytes whose framing is spoilt, where a body may rightly be taken for a request. */
export const withoutBait = (bytes) => bytes.replaceAll('/smuggled', '/harmless');
