import { once } from 'node:events';
import net from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import fc from 'fast-check';
import { endpoint } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { onEveryHost, serve } from '../support/hosts.js';
import { until } from '../support/http.js';

const MULTIPART = { 'content-type': 'multipart/form-data; boundary=X', connection: 'keep-alive' };
const part = (disposition, content, more = '') =>
  `--X\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n${content}\r\n`;
const formOf = (...parts) => `${parts.join('')}--X--\r\n`;

/** The value with each file as `name type text`. */
async function shown(value) {
  if (value instanceof File) return `${value.name} ${value.type} ${await value.text()}`;
  if (Array.isArray(value)) return Promise.all(value.map(shown));
  if (typeof value !== 'object') return value;
  const entries = Object.entries(value).map(async ([key, it]) => [key, await shown(it)]);
  return Object.fromEntries(await Promise.all(entries));
}

const echo = (form = z.unknown(), more = {}) =>
  endpoint({ params: { form }, call: ({ params }) => shown(params.form), ...more });

const schemas = {
  zod: z.object({
    größe: z.int(),
    agreed: z.boolean(),
    photos: z.array(z.file().mime('text/plain')),
    by: z.record(z.string(), z.file()),
    cover: z.file().optional(),
  }),
  valibot: toStandardJsonSchema(
    v.object({
      größe: v.number(),
      agreed: v.boolean(),
      photos: v.array(v.file()),
      by: v.record(v.string(), v.file()),
      cover: v.optional(v.file()),
    }),
  ),
  arktype: type({
    größe: 'number',
    agreed: 'boolean',
    photos: 'File[]',
    by: 'Record<string, File>',
    'cover?': 'File',
  }),
};

onEveryHost('an upload', (host) => {
  for (const [library, schema] of Object.entries(schemas)) {
    it(`gives files and fields to a ${library} schema`, async () => {
      const app = await host.serve((r) => r.post('x', echo(schema)));
      const body = new FormData();
      body.append('größe', '5');
      body.append('agreed', '0');
      body.append('agreed', '1');
      body.append('photos', new File(['a'], '写真 "1".txt', { type: 'text/plain' }));
      body.append('by[7]', new File([], 'empty'));
      body.append('cover', new File([], ''));
      const response = await fetch(`http://127.0.0.1:${app.port}/x`, { method: 'POST', body });
      expect(await response.json()).to.eql({
        größe: 5,
        agreed: true,
        photos: ['写真 "1".txt text/plain a'],
        by: { 7: 'empty application/octet-stream ' },
      });
    });
  }

  it('is held to bodyLimit, however it comes', async () => {
    const form = formOf(part('name="a"; filename="a"', 'a'.repeat(500)));
    const app = await host.serve((r) => {
      r.post('fits', echo(z.unknown(), { bodyLimit: form.length }));
      r.post('over', echo(z.unknown(), { bodyLimit: form.length - 1 }));
    });
    for (const [headers, body] of [
      [{}, form],
      [{}, [form]],
      [{ 'content-encoding': 'gzip' }, gzipSync(form)],
    ]) {
      const send = (path) => app.send('POST', path, { ...MULTIPART, ...headers }, body);
      expect([(await send('/fits')).status, (await send('/over')).status]).to.eql([200, 413]);
    }
  });

  it('is unpacked under a bodyLimit that no buffer could reach', async () => {
    const app = await host.serve((r) => r.post('x', echo(z.unknown(), { bodyLimit: Infinity })));
    const headers = { ...MULTIPART, 'content-encoding': 'gzip' };
    const { json } = await app.send('POST', '/x', headers, gzipSync(formOf(part('name=a', '1'))));
    expect(json).to.eql({ a: '1' });
  });

  it('unwinds the middleware when the client leaves, before or while it is read', async () => {
    for (const waitsForClose of [false, true]) {
      const steps = [];
      const around = async (ctx, next) => {
        // Koa would log Node's error for the cut request.
        ctx.app.silent = true;
        steps.push('in');
        if (waitsForClose) await new Promise((resolve) => ctx.req.on('close', resolve));
        await next().catch(({ status }) => steps.push(status));
      };
      const app = await host.serve((r) => r.post('x', around, echo()));
      const socket = net.connect(app.port, '127.0.0.1');
      socket.write(
        `POST /x HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART['content-type']}\r\nContent-Length: 999\r\n\r\n` +
          part('name="a"; filename="a"', 'half'),
      );
      await until(() => steps.length === 1);
      socket.destroy();
      await until(() => steps.length === 2);
      expect(steps).to.eql(['in', 400]);
    }
  });
});

describe('a multipart form', () => {
  let app;
  beforeEach(async () => {
    app = await serve((r) => r.post('x', echo()), { methodOverride: { param: true } });
  });
  const send = (body, headers = {}) => app.send('POST', '/x', { ...MULTIPART, ...headers }, body);

  it('is read as browsers and other clients write it', async () => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const file = 'Content-Type: Text/CSV; charset=utf-8\r\n';
    const cases = [
      [formOf(), {}],
      [`preamble\r\n${formOf(part('name=a', ''))}epilogue`, { a: '' }],
      [
        formOf(part('name="a[b][]"', '1'), part('name="a[b][]"', '%41+')),
        { a: { b: ['1', '%41+'] } },
      ],
      [formOf(part('name="__proto__"', '1'), part('name="__proto__[a]"', '1')), {}],
      [formOf(part('name="a"; filename=""', '', 'Content-Type: application/octet-stream\r\n')), {}],
      [
        formOf(part('filename="C:\\my\\a;b.csv"; NAME="a"', '1', file)),
        { a: 'a;b.csv text/csv 1' },
      ],
      [formOf(part('name="a"; filename="../\\"b\\".csv"', '1', file)), { a: '"b".csv text/csv 1' }],
      [
        formOf(part("name=a; filename=e; filename*=utf-8''%C3%A9", '1', file)),
        { a: 'é text/csv 1' },
      ],
      [
        latin1(formOf(part('name="a"', '\x80', 'Content-Type: text/plain; charset=cp1252\r\n'))),
        { a: '€' },
      ],
      [
        latin1(formOf(part('name="\xe4"', '\xe0'), part('name="_charset_"', 'windows-1251'))),
        { д: 'а', _charset_: 'windows-1251' },
      ],
    ];
    for (const [body, fields] of cases) {
      expect((await send(body)).json, String(body)).to.eql(fields);
    }
    const quoted = { 'content-type': 'Multipart/Form-Data; charset=UTF-8; Boundary="X"' };
    expect((await send(formOf(part('name="a"', 'é')), quoted)).json).to.eql({ a: 'é' });
  });

  it('is refused with the cause', async () => {
    const whole = formOf(part('name="a"; filename="a"', 'abc'));
    const cases = [
      [whole.slice(0, -8), {}, 400, 'cut short'],
      [whole, { 'content-type': 'multipart/form-data; boundary=Y' }, 400, 'another boundary'],
      [whole, { 'content-type': 'multipart/form-data' }, 400, 'must name its boundary'],
      [formOf(part('filename="a"', '')), {}, 400, 'has no name'],
      [Buffer.from(formOf(part('name="a"', '\xe9')), 'latin1'), {}, 400, 'not valid utf-8'],
      [formOf(part(`name="${'a'.repeat(17_000)}"`, '')), {}, 400, '16384 bytes of headers'],
      [formOf(part(`name="a${'[b]'.repeat(11)}"`, '')), {}, 400, 'deeper than 10'],
      [
        formOf(part('name="a"', 'YQ==', 'Content-Transfer-Encoding: base64\r\n')),
        {},
        415,
        'base64',
      ],
    ];
    for (const [body, headers, status, cause] of cases) {
      const answer = await send(body, headers);
      expect(answer.status, cause).to.equal(status);
      expect(answer.text).to.include(cause);
    }
  });

  it('takes 1000 parts, and no more', async () => {
    const parts = (count) => formOf(part('name="a"; filename="a"', '1').repeat(count));
    expect((await send(parts(1000))).json.a).to.have.length(1000);
    expect(await send(parts(1001))).to.include({
      status: 400,
      text: 'The form has more than 1000 fields or list items',
    });
  });

  /** Sends each piece in a packet of its own, so that the parser gets it alone. */
  async function inPieces(text, cuts) {
    const socket = net.connect({ port: app.port, host: '127.0.0.1', noDelay: true });
    const answer = socket.toArray();
    await once(socket, 'connect');
    socket.write(
      `POST /x HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: ${MULTIPART['content-type']}\r\nTransfer-Encoding: chunked\r\n\r\n`,
    );
    const edges = [...new Set([0, ...cuts.map((it) => it % text.length), text.length])].sort(
      (a, b) => a - b,
    );
    for (let at = 1; at < edges.length; at++) {
      const piece = text.slice(edges[at - 1], edges[at]);
      socket.write(`${piece.length.toString(16)}\r\n${piece}\r\n`);
      await turn();
    }
    socket.write('0\r\n\r\n');
    const [head, body] = Buffer.concat(await answer)
      .toString()
      .split('\r\n\r\n');
    return { status: Number(head.split(' ')[1]), body };
  }
  const cuts = fc.array(fc.nat(400), { maxLength: 40, size: 'max' });

  it('reads the same wherever its chunks end', async () => {
    const content = fc.string({
      unit: fc.constantFrom('a', '\r\n', '\r', '-', '\r\n--Y'),
      maxLength: 6,
    });
    await fc.assert(
      fc.asyncProperty(content, content, cuts, async (a, b, at) => {
        const form = formOf(part('name="a"', a), part('name="b"; filename="b"', b));
        const { body } = await inPieces(form, at);
        expect(JSON.parse(body)).to.eql({ a, b: `b application/octet-stream ${b}` });
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 150 },
    );
  });

  it('is answered, however broken it is', async () => {
    const atoms = [
      '--X',
      '\r\n--X',
      '--',
      '\r\n',
      '\r\n\r\n',
      'a',
      ' ',
      ':',
      part('name="a"', '1'),
    ];
    const text = fc.string({ unit: fc.constantFrom(...atoms), minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(text, fc.boolean(), cuts, async (junk, closes, at) => {
        const { status } = await inPieces(closes ? `${junk}\r\n--X--` : junk, at);
        expect(status).to.be.oneOf([200, 400]);
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 200 },
    );
  });
});
