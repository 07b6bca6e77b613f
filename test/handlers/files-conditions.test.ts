import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { counting, folderOf, LARGE } from '../support/files.js';
import { onEveryHost } from '../support/hosts.js';

const seed = Number(process.env.SEED ?? 2026);
const BEFORE = 'Sun, 06 Nov 1994 08:49:36 GMT';
const THEN = 'Sun, 06 Nov 1994 08:49:37 GMT';
const AFTER = 'Sun, 06 Nov 1994 08:49:38 GMT';

onEveryHost('a file’s conditions and ranges', ({ serve }) => {
  for (const [kind, size] of Object.entries({ small: 100, large: LARGE })) {
    async function serveOne() {
      const dir = folderOf({ 'a.txt': counting(size) });
      utimesSync(join(dir, 'a.txt'), new Date(), new Date(Date.parse(THEN) + 500));
      const app = await serve((r) => r.static('/', { dir, maxAge: '1h' }));
      const ask = (headers, method = 'GET') => app.send(method, '/a.txt', headers);
      return { ask, etag: (await ask({})).headers.etag };
    }

    it(`follow the order of RFC 9110, for a ${kind} file`, async () => {
      const { ask, etag } = await serveOne();
      const range = 'bytes=0-1';
      for (const [status, headers] of [
        [200, { 'if-match': `"a,b", ${etag}` }],
        [200, { 'if-match': '*' }],
        [412, { 'if-match': `W/${etag}` }],
        [412, { 'if-match': '"x"', 'if-none-match': etag }],
        [200, { 'if-match': etag, 'if-unmodified-since': BEFORE }],
        [412, { 'if-unmodified-since': BEFORE, 'if-none-match': etag }],
        [200, { 'if-unmodified-since': THEN }],
        [200, { 'if-unmodified-since': '1980' }],
        [304, { 'if-none-match': `"x" , W/${etag}` }],
        [304, { 'if-none-match': '*' }],
        [304, { 'if-none-match': etag, 'if-modified-since': BEFORE }],
        [304, { 'if-none-match': etag, 'cache-control': 'no-cache' }],
        [304, { 'if-none-match': etag, range: 'bytes=999999-' }],
        [200, { 'if-none-match': '"x"', 'if-modified-since': THEN }],
        [304, { 'if-modified-since': THEN }],
        [304, { 'if-modified-since': AFTER }],
        [304, { 'if-modified-since': 'Sunday, 06-Nov-94 08:49:37 GMT' }],
        [304, { 'if-modified-since': 'Sun Nov  6 08:49:37 1994' }],
        [200, { 'if-modified-since': BEFORE }],
        [200, { 'if-modified-since': '2020' }],
        [206, { range, 'if-range': etag }],
        [206, { range, 'if-range': THEN }],
        [200, { range, 'if-range': AFTER }],
        [200, { range, 'if-range': `W/${etag}` }],
        [200, { range: 'bytes=999999-', 'if-range': '"x"' }],
        [412, { range, 'if-match': '"x"' }],
      ]) {
        const statuses = [(await ask(headers)).status, (await ask(headers, 'HEAD')).status];
        expect(statuses, JSON.stringify(headers)).to.eql([status, status === 206 ? 200 : status]);
      }
    });

    it(`give each status its headers, for a ${kind} file`, async () => {
      const { ask, etag } = await serveOne();
      const kept = { etag, 'cache-control': 'max-age=3600' };
      for (const method of ['GET', 'HEAD']) {
        expect((await ask({}, method)).headers).to.include({
          ...kept,
          'last-modified': THEN,
          'accept-ranges': 'bytes',
          'content-length': `${size}`,
          'content-type': 'text/plain; charset=utf-8',
        });
      }
      const unchanged = await ask({ 'if-none-match': etag });
      expect(unchanged.headers)
        .to.include(kept)
        .and.not.have.any.keys('content-type', 'content-length');
      expect((await ask({ range: 'bytes=1-2' })).headers).to.include({
        ...kept,
        'content-length': '2',
      });
      for (const headers of [{ range: `bytes=${size}-` }, { 'if-match': '"x"' }]) {
        const refused = await ask(headers);
        expect([refused.text, refused.headers['cache-control']]).to.eql(['', undefined]);
      }
    });

    it(`send the very bytes that any range names, for a ${kind} file`, async () => {
      const { ask } = await serveOne();
      const whole = counting(size);
      const position = fc.oneof(
        fc.nat(size),
        fc.constantFrom(0, size - 1, size, 65_535, 65_536, 1e20),
      );
      const spec = fc.oneof(
        fc.tuple(position, position).map((it) => it.sort((a, b) => a - b)),
        fc.tuple(position, fc.constant('')),
        fc.tuple(fc.constant(''), position),
      );
      const textOf = ([first, last]) => {
        if (first === '') return last === 0 ? '' : whole.slice(-last);
        return whole.slice(first, last === '' ? undefined : last + 1);
      };
      const statuses = new Set();
      const property = fc.asyncProperty(
        fc.array(spec, { minLength: 1, maxLength: 2 }),
        fc.constantFrom('bytes=', 'Bytes=', 'bytes= ', 'bytes=,'),
        async (specs, unit) => {
          const range = unit + specs.map((it) => it.join('-')).join(', ');
          const { status, text, headers } = await ask({ range });
          const met = specs.filter(textOf);
          const part = met.length === 1 && textOf(met[0]);
          const start = part && (met[0][0] === '' ? size - part.length : met[0][0]);
          const expected = [
            [416, `bytes */${size}`, ''],
            [206, `bytes ${start}-${start + part.length - 1}/${size}`, part],
            [200, undefined, whole],
          ][met.length];
          expect([status, headers['content-range'], text], range).to.eql(expected);
          statuses.add(status);
        },
      );
      const examples = [
        [[['', 0]], 'bytes='],
        [[['', size + 1]], 'bytes='],
      ];
      await fc.assert(property, { seed, numRuns: 60, examples });
      expect([...statuses]).to.have.members([200, 206, 416]);
    });
  }

  it('ignore a range that is malformed, in another unit, or of an empty file', async () => {
    const app = await serve((r) => r.static('/', { dir: folderOf('abc', { empty: '' }) }));
    for (const range of [
      '',
      'bytes',
      'bytes=',
      'bytes=-',
      'bytes=2-1',
      'bytes=0-1,x',
      'bytes=1.5-',
      'items=0-1',
    ]) {
      expect(await app.answer('/abc', { range }), range).to.equal('abc');
    }
    expect(await app.answer('/empty', { range: 'bytes=0-' })).to.equal('');
  });

  it('tell compressors to leave a part as it is', async () => {
    const app = await serve((r) => r.static('/', { dir: folderOf('a.txt'), maxAge: '1h' }));
    const cachingOf = async (headers) =>
      (await app.send('GET', '/a.txt', headers)).headers['cache-control'];
    const gzip = { 'accept-encoding': 'gzip' };
    expect(await cachingOf({ ...gzip, range: 'bytes=1-' })).to.equal('max-age=3600, no-transform');
    expect(await cachingOf(gzip)).to.equal('max-age=3600');
  });

  it('never date a file in the future', async () => {
    const dir = folderOf('a');
    utimesSync(join(dir, 'a'), new Date(), new Date(Date.now() + 1e9));
    const { headers } = await (await serve((r) => r.static('/', { dir }))).get('/a');
    expect(Date.parse(headers['last-modified'])).to.be.at.most(Date.now());
  });
});
