import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import axios from 'axios';
import { expect } from 'chai';
import express5 from 'express';
import express4 from 'express4';
import fc from 'fast-check';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import oldBodyParser from 'koa-bodyparser';
import { endpoint, orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import multer from 'multer';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { scratchFolder } from '../support/cleanup.js';
import { serveApp } from '../support/http.js';

const koa =
  (...middleware) =>
  (routes) =>
    [...middleware, routes].reduce((app, it) => app.use(it), new Koa());
const onExpress =
  (express, ...middleware) =>
  (routes) =>
    express()
      .use(...middleware, toExpress(routes))
      .use((error, req, res, _next) => res.status(error.status ?? 500).send(error.message));

const PARSERS = {
  Orion: koa(),
  'koa-bodyparser': koa(oldBodyParser()),
  '@koa/bodyparser': koa(bodyParser()),
  'koa-body': koa(koaBody({ multipart: true })),
  '@koa/multer': koa(koaMulter().none()),
  'Express 4': onExpress(express4, express4.urlencoded({ extended: true }), multer().none()),
  'Express 4, flat': onExpress(express4, express4.urlencoded({ extended: false })),
  'Express 5': onExpress(express5, express5.urlencoded(), multer().none()),
  'Express 5, extended': onExpress(express5, express5.urlencoded({ extended: true })),
  'express.raw()': onExpress(express5, express5.raw({ type: '*/*' })),
};

/** Returns a function that posts a body, and resolves to the form or to the text of the error. */
async function reader(form, build = PARSERS.Orion) {
  let got;
  const call = ({ params }) => void (got = params.form);
  const app = await serveApp(
    build(orion((r) => r.post('x', endpoint({ params: { form }, call })))),
  );
  const url = `http://127.0.0.1:${app.port}/x`;
  const read = async (body, headers) => {
    const response = await fetch(url, { method: 'POST', body, headers });
    const text = await response.text();
    return response.ok ? got : `${response.status} ${text}`;
  };
  return Object.assign(read, { url, last: () => got });
}

const urlEncoded = (pairs) => new URLSearchParams(pairs);

function multipart(pairs) {
  const form = new FormData();
  for (const [name, value] of typeof pairs === 'string' ? urlEncoded(pairs) : pairs) {
    form.append(name, value);
  }
  return form;
}

const Row = z.object({ name: z.string(), qty: z.int(), size: z.object({ cm: z.int() }) });
const Order = z.object({
  tags: z.array(z.string()),
  address: z.object({ city: z.string(), floors: z.array(z.int()) }),
  items: z.array(Row),
  amounts: z.array(z.int().default(0)),
});

describe('a form, whoever has parsed it', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aé &=[]%+1'), maxLength: 4 });
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 25 });
  const orders = fc.record(
    {
      tags: some(text),
      address: fc.record({ city: text, floors: some(fc.nat()) }),
      items: some(fc.record({ name: text, qty: fc.nat(), size: fc.record({ cm: fc.nat() }) })),
      amounts: some(fc.nat(2)),
    },
    { noNullPrototype: true },
  );

  /** A zero amount is a field that was left blank. */
  function pairsOf(value, name, hasIndexes) {
    if (typeof value !== 'object') {
      return [[name, name.startsWith('amounts') && value === 0 ? '' : String(value)]];
    }
    return Object.entries(value).flatMap(([key, it]) => {
      const step = Array.isArray(value) && !hasIndexes ? '' : key;
      return pairsOf(it, name ? `${name}[${step}]` : key, hasIndexes);
    });
  }

  for (const [parser, build] of Object.entries(PARSERS)) {
    it(`gives the value that was sent, behind ${parser}`, async () => {
      const read = await reader(Order, build);
      const encodings = fc.constantFrom(urlEncoded, multipart);
      await fc.assert(
        fc.asyncProperty(orders, fc.boolean(), encodings, async (order, hasIndexes, encode) => {
          expect(await read(encode(pairsOf(order, '', hasIndexes)))).to.eql(order);
        }),
        { seed: Number(process.env.SEED ?? 2026), numRuns: 30 },
      );
    });

    it(`reads what axios sends, behind ${parser}`, async () => {
      const read = await reader(Order.extend({ qty: z.record(z.string(), z.int()) }), build);
      const order = {
        tags: ['a', 'b'],
        address: { city: 'Oslo', floors: [1] },
        items: [1, 2].map((qty) => ({ name: 'a', qty, size: { cm: 5 } })),
        amounts: [5],
        qty: { 40961: 2 },
      };
      for (const type of ['application/x-www-form-urlencoded', 'multipart/form-data']) {
        await axios.post(read.url, order, { headers: { 'content-type': type }, proxy: false });
        expect(read.last(), type).to.eql(order);
      }
    });

    it(`reads uneven rows exactly or refuses them, behind ${parser}`, async () => {
      const row = z.object({
        name: z.string(),
        gift: z.boolean().optional(),
        tags: z.array(z.string()).optional(),
      });
      const read = await reader(z.object({ a: z.array(row) }), build);
      const cases = {
        'a[][name]=x&a[][name]=y&a[][gift]=1': [{ name: 'x' }, { name: 'y', gift: true }],
        'a[][name]=x&a[][tags][]=1&a[][tags][]=2&a[][name]=y': [
          { name: 'x', tags: ['1', '2'] },
          { name: 'y' },
        ],
      };
      const keepsOrder = ['Orion', 'koa-bodyparser', '@koa/bodyparser', 'express.raw()'];
      for (const [sent, a] of Object.entries(cases)) {
        const got = await read(urlEncoded(sent));
        if ([...keepsOrder, '@koa/multer'].includes(parser)) expect(got).to.eql({ a });
        else expect(got).to.match(/^400 The rows of the form cannot be told apart/);
      }
      expect(await read(urlEncoded('a[0][name]=x&a[0][gift]=0&a[0][gift]=1'))).to.eql({
        a: [{ name: 'x', gift: true }],
      });
      expect(await read(urlEncoded('a[][name]=x&a[][tags][]=1&a[][tags][]=2'))).to.eql({
        a: [{ name: 'x', tags: ['1', '2'] }],
      });
    });
  }

  it('keeps what middleware has changed in its rows', async () => {
    const censor = (ctx, next) => {
      ctx.request.body.a[0].name[1] = '***';
      return next();
    };
    const form = z.object({ a: z.array(z.object({ name: z.string() })) });
    const read = await reader(form, koa(bodyParser(), censor));
    expect(await read(urlEncoded('a[][name]=x&a[][name]=rude'))).to.eql({
      a: [{ name: 'x' }, { name: '***' }],
    });
  });

  it('stays flat for a schema that names its brackets', async () => {
    const read = await reader(z.object({ 'ids[]': z.array(z.int()) }), PARSERS['Express 5']);
    expect(await read(urlEncoded('ids[]=1&ids[]=2'))).to.eql({ 'ids[]': [1, 2] });
    for (const name of ['ids[]', 'ids']) {
      const opaque = await reader(v.object({ [name]: v.array(v.string()) }), PARSERS['Express 5']);
      expect(await opaque(urlEncoded('ids[]=1&ids[]=2'))).to.eql({ [name]: ['1', '2'] });
    }
  });

  it('has rows inside rows', async () => {
    const read = await reader(z.unknown());
    const sent = 'a[][n]=1&a[][b][][c]=2&a[][b][][c]=3&a[][n]=4&a[][b][][c]=5';
    expect(await read(urlEncoded(sent))).to.eql({
      a: [
        { n: '1', b: [{ c: '2' }, { c: '3' }] },
        { n: '4', b: [{ c: '5' }] },
      ],
    });
  });

  it('may come with files over bodyLimit that upload middleware has stored', async () => {
    const uploadDir = scratchFolder();
    for (const upload of [
      koaMulter({ dest: uploadDir }).single('video'),
      koaBody({ multipart: true, formidable: { uploadDir } }),
    ]) {
      const read = await reader(z.object({ n: z.int() }), koa(upload));
      const video = new File([Buffer.alloc(2_000_000)], 'a.mp4');
      expect(await read(multipart(Object.entries({ n: '1', video })))).to.eql({ n: 1 });
    }
  });
});

describe('a blank field', () => {
  const forms = {
    zod: z.object({ on: z.iso.date().optional(), zip: z.string().regex(/^\d+$/).optional() }),
    'zod/mini': mini.object({
      on: mini.optional(mini.iso.date()),
      zip: mini.optional(mini.string().check(mini.regex(/^\d+$/))),
    }),
    valibot: toStandardJsonSchema(
      v.object({
        on: v.optional(v.pipe(v.string(), v.isoDate())),
        zip: v.optional(v.pipe(v.string(), v.regex(/^\d+$/))),
      }),
    ),
    arktype: type({ 'on?': 'string.date.iso', 'zip?': /^\d+$/ }),
  };
  for (const [library, form] of Object.entries(forms)) {
    it(`is absent where ${library} has an optional format`, async () => {
      const read = await reader(form);
      expect(await read(urlEncoded('on=&zip=+'))).to.eql({});
      expect(await read(urlEncoded('on=2024-03-01&zip=7'))).to.eql({ on: '2024-03-01', zip: '7' });
      expect(await read(urlEncoded('on=soon'))).to.match(/^400/);
    });
  }

  it('stays text where the schema takes it, or must say what is wrong with it', async () => {
    const read = await reader(
      z.object({
        note: z.string().optional(),
        digits: z.string().regex(/^\d*$/).optional(),
        email: z.email().or(z.literal('')).optional(),
        title: z.string().min(1).optional(),
        site: z.url().default('https://example.com'),
      }),
    );
    expect(await read(urlEncoded('note=&digits=&email=&site='))).to.eql({
      note: '',
      digits: '',
      email: '',
      site: 'https://example.com',
    });
    expect(await read(urlEncoded('title='))).to.match(/^400 form.title/);
    const required = await reader(z.object({ email: z.email() }));
    expect(await required(urlEncoded('email='))).to.equal('400 form.email: Invalid email address');
  });

  it('keeps its place in an array whose items may be missing', async () => {
    const cases = [
      [z.object({ a: z.array(z.int().default(0)) }), [0, 5]],
      [z.object({ a: z.array(z.int().optional()).max(2) }), [undefined, 5]],
      [z.object({ a: z.array(z.int().nullable()) }), [null, 5]],
      [z.object({ a: z.array(z.string().regex(/^\d$/).optional()) }), [undefined, '5']],
      [mini.object({ a: mini.array(mini._default(mini.int(), 0)) }), [0, 5]],
      [toStandardJsonSchema(v.object({ a: v.array(v.optional(v.number(), 0)) })), [0, 5]],
      [type({ a: '(number | null)[]' }), [null, 5]],
    ];
    for (const [form, a] of cases) {
      const read = await reader(form);
      expect(await read(urlEncoded('a[0]=&a[1]=5'))).to.eql({ a });
    }
  });
});

describe('a JSON part of a form', () => {
  const Post = z.object({
    meta: z.object({ n: z.int() }).optional(),
    tags: z.array(z.string()).optional(),
    rows: z.array(z.object({ n: z.int() })).optional(),
    text: z.string().optional(),
    files: z.array(z.file()).optional(),
  });
  const json = (text) => new Blob([text], { type: 'application/json' });
  const MULTIPART = { 'content-type': 'multipart/form-data; boundary=X' };
  const typed = (name, text) =>
    `--X\r\nContent-Disposition: form-data; name="${name}"\r\nContent-Type: application/json\r\n\r\n${text}\r\n--X--`;

  it('is the object or array that the schema wants', async () => {
    const read = await reader(Post);
    for (const [name, value] of Object.entries({ meta: { n: 1 }, tags: ['a'], rows: [{ n: 1 }] })) {
      const text = JSON.stringify(value);
      expect(await read(typed(name, text), MULTIPART)).to.eql({ [name]: value });
      expect(await read(multipart([[name, json(text)]]))).to.eql({ [name]: value });
    }
    expect(await read(multipart([['rows', json('{"n":1}')]]))).to.eql({ rows: [{ n: 1 }] });
  });

  it('needs no type, so it is also read behind multer', async () => {
    for (const build of [PARSERS.Orion, PARSERS['@koa/multer']]) {
      const read = await reader(Post, build);
      expect(await read(multipart('meta={"n":1}&rows={"n":2}&rows={"n":3}'))).to.eql({
        meta: { n: 1 },
        rows: [{ n: 2 }, { n: 3 }],
      });
    }
  });

  it('stays text or a file where the schema wants that', async () => {
    const read = await reader(Post);
    expect(await read(typed('text', '{"n":1}'), MULTIPART)).to.eql({ text: '{"n":1}' });
    expect(await read(multipart('tags=["a"]'))).to.eql({ tags: ['["a"]'] });
    const { files } = await read(multipart([['files', json('[1]')]]));
    expect(await files[0].text()).to.equal('[1]');
  });

  it('is refused as a JSON body is', async () => {
    const read = await reader(Post);
    expect(await read(typed('meta', '{"n":'), MULTIPART)).to.match(/^400 .* is not valid JSON/);
    expect(await read(multipart('meta={"n":'))).to.match(/^400 form.meta: .*expected object/);
    expect(await read(multipart('meta={"__proto__":1}'))).to.match(/^400 .*'__proto__' key/);
  });
});

describe('a file name', () => {
  it('is read as Latin-1 where it is not UTF-8', async () => {
    const read = await reader(z.object({ a: z.file() }));
    const sent = `--X\r\nContent-Disposition: form-data; name="a"; filename="caf\xe9.txt"\r\n\r\n1\r\n--X--`;
    const headers = { 'content-type': 'multipart/form-data; boundary=X' };
    expect((await read(Buffer.from(sent, 'latin1'), headers)).a.name).to.equal('café.txt');
  });
});

describe('a number with an exponent', () => {
  it('is a number, and an integer only if it is exactly whole', async () => {
    const read = await reader(z.object({ x: z.number().optional(), n: z.int().optional() }));
    const cases = { '1e-05': 0.00001, '1.0E10': 1e10, '-2e+21': -2e21 };
    for (const [x, value] of Object.entries(cases)) {
      expect(await read(urlEncoded({ x }))).to.eql({ x: value });
    }
    for (const [n, value] of Object.entries({ '1e+06': 1e6, '1.5e1': 15, '100e-2': 1 })) {
      expect(await read(urlEncoded({ n }))).to.eql({ n: value });
    }
    for (const n of ['1.5e0', '1e-999', '1e16', '1.00000000000000000001e1']) {
      expect(await read(urlEncoded({ n })), n).to.match(/^400/);
    }
  });
});

describe('a schema without a JSON Schema', () => {
  it('is converted under zod/mini as under zod', async () => {
    const formIn = (zod) => {
      const Tree = zod.object({
        n: zod.int(),
        get kids() {
          return zod.optional(zod.array(Tree));
        },
      });
      return zod.object({
        tree: zod.lazy(() => Tree),
        ratio: zod.nullable(zod.number()),
        pair: zod.tuple([zod.boolean(), zod.bigint()]),
        on: zod.date(),
        level: zod.enum({ low: 1, high: 2 }),
        qty: zod.record(zod.string(), zod.int()),
        both: zod.intersection(zod.object({ a: zod.int() }), zod.object({ b: zod.boolean() })),
        shape: zod.discriminatedUnion('k', [
          zod.object({ k: zod.literal(1), v: zod.int() }),
          zod.object({ k: zod.literal(2), v: zod.string() }),
        ]),
        yes: zod.stringbool(),
        length: zod.pipe(
          zod.transform((text) => text.length),
          zod.int(),
        ),
      });
    };
    const sent =
      'tree[n]=1&tree[kids][0][n]=2&ratio=.5&pair=on&pair=7&on=2024-03-01&level=2&qty[7]=1&both[a]=1&both[b]=1&shape[k]=2&shape[v]=5&yes=yes&length=123';
    for (const zod of [z, mini]) {
      const read = await reader(formIn(zod));
      expect(await read(urlEncoded(sent))).to.eql({
        tree: { n: 1, kids: [{ n: 2 }] },
        ratio: 0.5,
        pair: [true, 7n],
        on: new Date('2024-03-01'),
        level: 2,
        qty: { 7: 1 },
        both: { a: 1, b: true },
        shape: { k: 2, v: '5' },
        yes: true,
        length: 3,
      });
    }
  });

  it('gets nested text, as valibot does without its wrapper', async () => {
    const form = v.object({ a: v.object({ n: v.string() }) });
    const read = await reader(form, PARSERS['Express 5']);
    expect(await read(urlEncoded('a[n]=1'))).to.eql({ a: { n: '1' } });
  });

  it('gets text under zod 3', async () => {
    const read = await reader(z3.object({ a: z3.coerce.number(), b: z3.number().optional() }));
    expect(await read(urlEncoded('a=1'))).to.eql({ a: 1 });
    expect(await read(urlEncoded('a=1&b=1'))).to.match(/^400 form.b/);
  });
});
