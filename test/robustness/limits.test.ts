import net from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { launch } from '../support/processes.js';
import { connect } from '../support/sockets.js';

const MB = 1024 * 1024;
const JSON_BODY = { 'content-type': 'application/json' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

describe('under a 96 MB heap', function () {
  this.timeout(120_000);
  let app;
  before(
    async () =>
      (app = await launch([
        '--max-old-space-size=96',
        '--expose-gc',
        '--disallow-code-generation-from-strings',
        'test/fixtures/capped-server.mjs',
      ])),
  );
  after(() => app.stop());
  const report = async () => (await app.get('/report')).body;

  const jsonOf = (size) => `"${'a'.repeat(size - 2)}"`;
  const fields = (count) => Array.from({ length: count }, (_, at) => `k${at}=1`).join('&');
  const nested = (depth) => `a${'[b]'.repeat(depth)}=1`;
  const put = (headers, body) => app.send('PUT', '/echo', headers, body);
  const limits = [
    ['bytes of a body', MB, 413, (size) => put(JSON_BODY, jsonOf(size))],
    [
      'bytes of a chunked body',
      MB,
      413,
      (size) => put({ ...JSON_BODY, connection: 'keep-alive' }, [jsonOf(size)]),
    ],
    [
      'bytes once unpacked',
      MB,
      413,
      (size) => put({ ...JSON_BODY, 'content-encoding': 'gzip' }, gzipSync(jsonOf(size))),
    ],
    [
      'bytes of a form that override reads',
      MB,
      413,
      (size) =>
        app.send('POST', '/echo', { ...FORM, connection: 'keep-alive' }, 'a='.padEnd(size, 'a')),
    ],
    ['levels of JSON', 64, 400, (depth) => put(JSON_BODY, '['.repeat(depth) + ']'.repeat(depth))],
    ['levels of a query', 10, 400, (depth) => app.send('GET', `/echo?${nested(depth)}`)],
    ['levels of a form', 10, 400, (depth) => put(FORM, nested(depth))],
    ['keys of a query', 1000, 400, (count) => app.send('GET', `/echo?${fields(count)}`)],
    ['keys of a form', 1000, 400, (count) => app.send('POST', '/echo', FORM, fields(count))],
    ['items of a list', 1000, 400, (count) => app.send('GET', `/echo?a[${count - 1}]=1`)],
  ];
  for (const [what, limit, refusal, send] of limits) {
    it(`takes ${limit} ${what}, and no more`, async () => {
      expect((await send(limit)).status).to.equal(200);
      const { status, text } = await send(limit + 1);
      expect(status).to.equal(refusal);
      expect(text).to.include(String(limit));
    });
  }

  it('takes a message of 1 MiB, and no more', async () => {
    const peer = await connect(app.port, '/size');
    peer.socket.send('a'.repeat(MB));
    expect(await peer.received(1)).to.eql([String(MB)]);
    peer.socket.send('a'.repeat(MB + 1));
    expect((await peer.closed)[0]).to.equal(1009);
  });

  it('refuses what is far past a limit without holding it', async () => {
    const bomb = gzipSync(Buffer.alloc(400 * MB));
    expect((await put({ ...JSON_BODY, 'content-encoding': 'gzip' }, bomb)).status).to.equal(413);
    expect(
      (
        await app.send(
          'POST',
          '/echo',
          { ...FORM, 'content-encoding': 'gzip', connection: 'keep-alive' },
          bomb,
        )
      ).status,
    ).to.equal(413);
    expect((await put(JSON_BODY, '['.repeat(MB / 2) + ']'.repeat(MB / 2))).status).to.equal(400);
    expect((await put({ ...JSON_BODY, 'content-length': 10 ** 12 }, ['x'])).status).to.equal(413);
    const { body } = await app.post('/strings').accept('json').send(Array(5000).fill(0));
    expect(body.error.payload.issues).to.have.length(1000);
  });

  const ATOMS = [
    ...'ax/.-%&=[];,:*" \\?#@+\xe9',
    '..',
    '%2F',
    '%00',
    '%E0',
    '%c3%a9',
    '.json',
    '__proto__',
    '[__proto__]',
    '[constructor][prototype]',
    '[polluted]=1',
    '_method=',
    'PUT',
    'HEAD',
    '*/*',
    'image/',
    ';q=',
    'application/json',
    ';charset=',
    'localhost',
    'gzip',
  ];
  const short = fc.string({ unit: fc.constantFrom(...ATOMS), maxLength: 8 });
  const long = fc
    .tuple(short.filter(Boolean), fc.integer({ min: 1000, max: 15_500 }), short)
    .map(([unit, length, end]) => unit.repeat(length / unit.length) + end);
  const text = fc.oneof({ arbitrary: short, weight: 3 }, long);
  const inUrl = (value) => value.replace(/[ \xe9]/g, '!');
  const header = (name) => (value) => ({ [name]: value });
  const PARTS = {
    path: (value, start) => ({ path: `${start}/${inUrl(value)}` }),
    query: (value, start) => ({ path: `${start}?${inUrl(value)}` }),
    form: (value) => ({ ...FORM, body: value }),
    ...Object.fromEntries(
      [
        'host',
        'x-forwarded-host',
        'accept',
        'content-type',
        'content-encoding',
        'x-http-method-override',
        'x-request-id',
      ].map((name) => [name, header(name)]),
    ),
  };
  for (const [part, place] of Object.entries(PARTS)) {
    it(`survives any ${part}`, async () => {
      const starts = fc.constantFrom('/x', '/x', '/echo', '/echo', '/go', '/files', '/x/a-b');
      const property = fc.asyncProperty(
        text,
        starts,
        fc.constantFrom('GET', 'POST', 'OPTIONS'),
        async (value, start, method) => {
          const { path = start, body = '{}', ...headers } = place(value, start);
          const response = await app
            .send(method, path, { ...JSON_BODY, ...headers }, body)
            .catch((error) => {
              // A redirect can be longer than our own client will read.
              if (error.code !== 'HPE_HEADER_OVERFLOW') throw error;
            });
          expect(response?.status ?? 301).to.be.below(500);
          expect(new URL(response?.headers.location ?? '/', 'http://site.test').host).to.equal(
            'site.test',
          );
        },
      );
      await fc.assert(property, { seed: Number(process.env.SEED ?? 2026), numRuns: 250 });
      expect(await report()).to.deep.include({ unexpected: 0, unhandled: 0, inherited: [] });
    });
  }

  it('stays flat through aborted requests and failing handlers', async () => {
    const head = (line, more = '') =>
      `${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${more}\r\n`;
    const half = (type, coding) =>
      `Content-Type: ${type['content-type']}\r\nContent-Encoding: ${coding}\r\nContent-Length: 90000\r\n`;
    const abort = (request) => (socket) =>
      socket.write(request, () => setTimeout(() => socket.resetAndDestroy(), 2));
    const fates = [
      abort(head('PUT /echo', half(JSON_BODY, 'identity')) + 'x'.repeat(40_000)),
      abort(head('POST /echo', half(FORM, 'identity')) + 'x'.repeat(40_000)),
      abort(
        Buffer.concat([
          Buffer.from(head('POST /echo', half(FORM, 'gzip'))),
          gzipSync('a=1').subarray(0, 12),
        ]),
      ),
      abort(head('GET /slow')),
      abort(head('GET /files/traced.cjs')),
      abort(head('GET /fail')),
      (socket) => socket.resume().write(head('GET /fail', 'Accept: text/html\r\n')),
    ];
    const soak = async (batches) => {
      for (let batch = 0; batch < batches; batch++) {
        await Promise.all(
          Array.from(
            { length: 49 },
            (_, at) =>
              new Promise((resolve) => {
                const socket = net
                  .connect(app.port, '127.0.0.1', () => fates[at % fates.length](socket))
                  .on('error', () => {})
                  .on('close', resolve);
              }),
          ),
        );
      }
      await app.get('/slow');
      await report();
      return report();
    };
    const [before, after] = [await soak(40), await soak(100)];
    expect(after.unexpected - before.unexpected).to.be.at.least(700);
    expect(after.unhandled).to.equal(0);
    // Keeping one context in five would add more than this.
    expect(after.memory - before.memory).to.be.below(2 * MB);
  });
});
