import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { bodyParser } from '@koa/bodyparser';
import multer from '@koa/multer';
import { expect } from 'chai';
import express5 from 'express';
import express4 from 'express4';
import fc from 'fast-check';
import Koa from 'koa';
import oldBodyParser from 'koa-bodyparser';
import { endpoint, orion, renderErrors } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import { z } from 'zod';
import { serveApp } from '../support/http.js';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const value = { text: 'café €' };
const text = JSON.stringify(value);
const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');

const Order = z.object({
  paid: z.boolean(),
  ids: z.array(z.int()),
  qty: z.record(z.string(), z.int()).optional(),
});

const routes = orion(
  (r) => {
    const call = ({ params }) => params.json ?? params.form;
    r.use(renderErrors());
    r.match('x', endpoint({ params: { json: z.unknown(), form: z.unknown() }, call }));
    r.post('any', endpoint({ params: { json: z.unknown() }, anyContentType: true, call }));
    r.post('small', endpoint({ params: { json: z.unknown() }, bodyLimit: 10, call }));
    r.post('small-form', endpoint({ params: { form: z.unknown() }, bodyLimit: 10, call }));
    r.post('any-form', endpoint({ params: { form: z.unknown() }, anyContentType: true, call }));
    r.post('order', endpoint({ params: { form: Order }, call }));
  },
  { methodOverride: { param: true } },
);

const koa = (...middleware) =>
  [...middleware, renderErrors(), routes].reduce((app, it) => app.use(it), new Koa());
const apps = {
  'no parser': () => koa(),
  'koa-bodyparser': () => koa(oldBodyParser()),
  '@koa/bodyparser': () => koa(bodyParser()),
  'a parser that skips JSON': () => koa(oldBodyParser({ enableTypes: ['text'] })),
  'express.json() on Express 4': () => express4().use(express4.json(), toExpress(routes)),
  'express.json() on Express 5': () => express5().use(express5.json(), toExpress(routes)),
  'express.raw()': () => express5().use(express5.raw({ type: JSON_TYPE }), toExpress(routes)),
};

for (const [name, build] of Object.entries(apps)) {
  describe(`a body, behind ${name}`, () => {
    it('gives one result however clients send it', async () => {
      const app = await serveApp(build());
      const variants = [
        [JSON_TYPE, text],
        ['Application/JSON; charset="UTF-8"', text],
        [`${JSON_TYPE};`, text],
        ['application/ld+json', text],
        [JSON_TYPE, `\ufeff${text}\r\n`],
        [JSON_TYPE, gzipSync(text), 'gzip'],
        [JSON_TYPE, [Buffer.from(text).subarray(0, 13), Buffer.from(text).subarray(13)]],
        [FORM, 'text=caf%C3%A9+%E2%82%AC'],
        [`${FORM}; charset=utf-8;`, gzipSync('text=caf%C3%A9+%E2%82%AC'), 'gzip'],
      ];
      for (const [type, body, coding = 'identity'] of variants) {
        const response = await app.send(
          'POST',
          '/x',
          { 'content-type': type, 'content-encoding': coding },
          body,
        );
        expect(response.text, `${type} ${coding}`).to.equal(text);
      }
    });

    it('is JSON whatever its type with anyContentType, and held to bodyLimit', async () => {
      const app = await serveApp(build());
      for (const headers of [{}, { 'content-type': FORM }, { 'content-type': 'text/plain' }]) {
        expect((await app.send('POST', '/any', headers, '{"a":"b+c&d=%41"}')).json).to.eql({
          a: 'b+c&d=%41',
        });
      }
      await app.post('/small').type('json').send('{"a":"12"}').expect(200);
      await app
        .post('/small')
        .type('json')
        .send('{"a":"123"}')
        .expect(413, /larger than 10 bytes/);
    });

    it('is held to bodyLimit in chunks too', async () => {
      const app = await serveApp(build());
      const statusOf = async (chunks) =>
        (await app.send('POST', '/small', { 'content-type': JSON_TYPE }, chunks)).status;
      expect(await statusOf(['{"a":', '"12"}'])).to.equal(200);
      expect(await statusOf(['{"a":', '"123"}'])).to.equal(413);
    });

    it('is a form whatever its type with anyContentType, where there is no json', async () => {
      const app = await serveApp(build());
      for (const headers of [{}, { 'content-type': 'text/plain' }]) {
        expect((await app.send('POST', '/any-form', headers, 'a=b+c')).json).to.eql({ a: 'b c' });
      }
    });
  });
}

describe('a body that another parser has read', () => {
  const extended = (express) =>
    express().use(express.urlencoded({ extended: true }), toExpress(routes));
  const ids = Array.from({ length: 30 }, (_, at) => at);
  const form = `paid=0&paid=1&${ids.map((id) => `ids[${id}]=${id}`).join('&')}`;

  it('is converted like any other', async () => {
    for (const built of [
      koa(oldBodyParser()),
      koa(bodyParser()),
      extended(express4),
      extended(express5),
    ]) {
      const app = await serveApp(built);
      await app.post('/order').send(form).expect({ paid: true, ids });
      await app
        .post('/order')
        .send('paid=off&ids=1')
        .expect({ paid: false, ids: [1] });
    }
  });

  it('gets back the keys of a record, or is refused where they are lost', async () => {
    const sent = 'paid=1&ids=1&qty[7]=2&qty[0]=3';
    const order = { paid: true, ids: [1], qty: { 7: 2, 0: 3 } };
    await (await serveApp(koa(oldBodyParser()))).post('/order').send(sent).expect(order);
    await (
      await serveApp(koa(multer().none()))
    )
      .post('/order')
      .field(Object.fromEntries(new URLSearchParams(sent)))
      .expect(order);
    await (await serveApp(extended(express5))).post('/order').send(sent).expect(400);
  });

  it('is held to bodyLimit, packed or in chunks', async () => {
    const packed = { 'content-type': JSON_TYPE, 'content-encoding': 'gzip' };
    const small = endpoint({ params: { json: z.unknown() }, bodyLimit: 100, call() {} });
    const json = await serveApp(
      express5().use(
        express5.json(),
        toExpress(orion((r) => r.use(renderErrors()).post('x', small))),
      ),
    );
    const big = gzipSync(JSON.stringify({ a: 'a'.repeat(100) }));
    expect((await json.send('POST', '/x', packed, big)).status).to.equal(413);

    const forms = await serveApp(extended(express4));
    const statusOf = async (body) =>
      (await forms.send('POST', '/small-form', { 'content-type': FORM }, [body])).status;
    expect([await statusOf('a=12345678'), await statusOf('a=123456789')]).to.eql([200, 413]);

    const uploads = await serveApp(koa(multer().any()));
    const upload = `--X\r\nContent-Disposition: form-data; name="a"\r\n\r\n${'a'.repeat(11)}\r\n--X--`;
    const multipart = { 'content-type': 'multipart/form-data; boundary=X' };
    expect((await uploads.send('POST', '/small-form', multipart, [upload])).status).to.equal(413);
  });
});

describe('a body that Orion reads', () => {
  it('is the same in one piece of UTF-8 as in chunks, or under another name for UTF-8', async () => {
    const app = await serveApp(koa());
    const pieces = [
      [0x61],
      [0xc3, 0xa9],
      [0xf0, 0x9f, 0x8d, 0xb5],
      [0xef, 0xbb, 0xbf],
      [0xc3],
      [0xed, 0xa0, 0x80],
      [0xef, 0xbf, 0xbd],
    ];
    const inside = fc.array(fc.constantFrom(...pieces), { maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(fc.boolean(), inside, fc.nat(12), async (marked, bytes, cut) => {
        const body = Buffer.from([...(marked ? pieces[3] : []), 0x22, ...bytes.flat(), 0x22]);
        const read = async (sent, headers = {}) => {
          const answer = await app.send(
            'POST',
            '/small',
            { 'content-type': JSON_TYPE, ...headers },
            sent,
          );
          return answer.status === 200 ? answer.text : answer.status;
        };
        const plain = await read(body);
        expect(await read([body.subarray(0, cut), body.subarray(cut)])).to.equal(plain);
        expect(await read(body, { 'content-type': `${JSON_TYPE}; charset=utf8` })).to.equal(plain);
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 80 },
    );
  });

  it('is refused for its depth or keys as it is after another parser, which leaves no text', async () => {
    const own = await serveApp(koa());
    const walked = await serveApp(apps['express.json() on Express 5']());
    const odd = ['__proto__', '\\u005f_proto__', '__pro\\u0074o__', '\\\\u', '[{', 'proto'];
    const levels = fc.array(fc.boolean(), { minLength: 68, maxLength: 68 });
    const depths = fc.constantFrom(1, 2, 62, 63, 64, 65, 68);
    const statuses = new Set();
    await fc.assert(
      fc.asyncProperty(
        levels,
        depths,
        fc.constantFrom(...odd, ...'abcdef'),
        async (lists, depth, key) => {
          const sent = lists
            .slice(0, depth - 1)
            .reduce((inner, isList) => (isList ? `[${inner}]` : `{"a":${inner}}`), `{"${key}":1}`);
          const send = (app) => app.send('POST', '/x', { 'content-type': JSON_TYPE }, sent);
          const [got, wanted] = [await send(own), await send(walked)];
          expect([got.status, got.text]).to.eql([wanted.status, wanted.text]);
          statuses.add(got.status);
        },
      ),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 150 },
    );
    expect([...statuses]).to.have.members([200, 400]);
  });

  it('may be in any common coding or marked charset', async () => {
    const app = await serveApp(koa());
    const variants = [
      [{ 'content-encoding': 'br' }, brotliCompressSync(text)],
      [{ 'content-encoding': 'Deflate' }, deflateSync(text)],
      [{ 'content-encoding': 'deflate' }, deflateRawSync(text)],
      [{}, utf16],
      [{}, Buffer.from(utf16).swap16()],
      [
        { 'content-type': `${JSON_TYPE}; charset=windows-1252` },
        Buffer.from('{"text":"caf\xe9 \x80"}', 'latin1'),
      ],
    ];
    for (const [headers, body] of variants) {
      expect(
        (await app.send('POST', '/x', { 'content-type': JSON_TYPE, ...headers }, body)).text,
      ).to.equal(text);
    }
  });

  it('is refused with the cause where it cannot be read', async () => {
    const app = await serveApp(koa());
    const cases = [
      [{}, '{"a":', '400 Bad Request — The body is not valid JSON'],
      [{}, Buffer.from('"caf\xe9"', 'latin1'), '400 Bad Request — The body is not valid utf-8'],
      [{}, '{"a":{"__proto__":{"b":1}}}', "400 Bad Request — The JSON body has a '__proto__' key"],
      [
        { 'content-encoding': 'gzip' },
        gzipSync(text).subarray(0, 15),
        '400 Bad Request — The body is not valid gzip',
      ],
      [{ 'content-encoding': 'lzma' }, text, '415 Unsupported Media Type — Content-Encoding lzma'],
      [
        { 'content-type': `${JSON_TYPE}; charset=klingon` },
        text,
        '415 Unsupported Media Type — The charset klingon',
      ],
    ];
    for (const [headers, body, answer] of cases) {
      expect(
        (await app.send('POST', '/x', { 'content-type': JSON_TYPE, ...headers }, body)).text,
      ).to.include(answer);
    }
  });

  it('means the same once method override has read it', async () => {
    const app = await serveApp(koa());
    const form = '_method=PUT&a.b=1&c[1][2][3][4][5][6]=x';
    expect((await app.post('/x').send(form)).body).to.eql(
      (await app.put('/x').send(form).expect(200)).body,
    );
    const latin1 = { 'content-type': `${FORM}; charset=iso-8859-1` };
    const { json } = await app.send('POST', '/x', latin1, Buffer.from('a=\xe9%E9', 'latin1'));
    expect(json).to.eql({ a: 'éé' });
  });

  it('is refused, and not waited for, when the app has drained it', async () => {
    const app = await serveApp(
      koa(async (ctx, next) => {
        await ctx.req.toArray();
        return next();
      }),
    );
    await app
      .post('/x')
      .send(value)
      .expect(415, /already read the body/);
  });

  it('is reused as the app’s middleware has left it', async () => {
    const app = await serveApp(
      koa(bodyParser(), (ctx, next) => {
        ctx.request.body.text = 'clean';
        return next();
      }),
    );
    await app.post('/x').send(value).expect({ text: 'clean' });
  });
});

describe('a body whose length comes after a thousand headers', () => {
  it('is read or refused, and never taken for none', async () => {
    const app = await serveApp(koa());
    const filler = Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [`x${at}`, '1']));
    const answer = await app.send(
      'POST',
      '/x',
      { host: 'a', 'content-type': JSON_TYPE, ...filler },
      text,
    );
    expect(answer.status === 431 ? text : answer.text).to.equal(text);
  });
});

describe('a body, after middleware has called setEncoding', () => {
  it('is read and counted in bytes, or refused where bytes were lost', async () => {
    const app = await serveApp(
      koa((ctx, next) => {
        ctx.req.setEncoding('utf8');
        return next();
      }),
    );
    const post = (path, body) => app.send('POST', path, { 'content-type': JSON_TYPE }, body);
    const bytes = Buffer.from(text);
    expect((await post('/x', bytes)).text).to.equal(text);
    expect((await post('/x', [bytes.subarray(0, 13), bytes.subarray(13)])).text).to.equal(text);
    expect((await post('/small', ['"€€', '€€"'])).status).to.equal(413);
    expect((await post('/x', Buffer.from('"\xff"', 'latin1'))).status).to.equal(400);
  });
});
