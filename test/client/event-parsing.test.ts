import { expect } from 'chai';
import { orion } from 'koa-orion';
import { collect, generate } from './clients.js';

/** Reads the text as an event stream that arrives in chunks of `size` bytes. */
async function parse(createClient, text, size) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const headers = { 'Content-Type': 'text/event-stream' };
  const fetch = async () => new Response(ReadableStream.from(chunks), { headers });
  const all = await collect(await createClient({ fetch }).feed.orThrow());
  return all.map(({ event, id, data }) => [event, id, data]);
}

const LINES = [
  ...['\uFEFFdata: é😀', 'data', 'data:  b:c\u2028d', ''],
  ...[': a comment', 'event: skipped', 'id: 1', ''],
  ...['id: a\0b', 'unknown: x', 'retry: soon', 'data:', ''],
  ...['event:named', 'id', 'data:x', ''],
];
const EVENTS = [
  ['message', undefined, 'é😀\n\n b:c\u2028d'],
  ['message', '1', ''],
  ['named', '', 'x'],
];

describe("a generated client's event parser", () => {
  for (const [name, end] of Object.entries({ LF: '\n', CRLF: '\r\n', CR: '\r' })) {
    it(`follows the HTML standard with ${name} line ends, in chunks of each size`, async () => {
      const { createClient } = await generate(orion((r) => r.get('feed', () => ''))).load();
      const text = LINES.join(end) + end;
      for (const size of [1, 2, 3, 5, 1000]) {
        expect(await parse(createClient, text, size)).to.eql(EVENTS);
        expect(await parse(createClient, `${text}data: cut${end}`, size)).to.eql(EVENTS);
      }
    });
  }
});
