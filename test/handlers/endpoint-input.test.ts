import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import fc from 'fast-check';
import { endpoint, renderErrors } from 'koa-orion';
import qs from 'qs';
import * as v from 'valibot';
import { z } from 'zod';
import { onEveryHost, serve } from '../support/hosts.js';

const FORM = 'application/x-www-form-urlencoded';
const REFUSED = Symbol('400');

/** Gives a function that sends text as this part, and resolves to what `call` got. */
async function reader(part, schema, host = { serve }) {
  let got;
  const call = ({ params }) => void (got = params[part]);
  const app = await host.serve((r) => r.post('x', endpoint({ params: { [part]: schema }, call })));
  return async (sent, contentType = FORM) => {
    const { status, text } = await {
      query: () => app.send('POST', `/x?${sent}`),
      form: () => app.send('POST', '/x', { 'content-type': contentType }, sent),
      headers: () => app.send('POST', '/x', sent),
    }[part]();
    expect(status, text).to.be.oneOf([200, 400]);
    return status === 200 ? got : REFUSED;
  };
}

/** Checks what a field `a` becomes, in a query and in a form. */
async function expectField(field, cases, parts = ['query', 'form']) {
  for (const part of parts) {
    const read = await reader(part, z.object({ a: field }));
    for (const [sent, wanted] of Object.entries(cases)) {
      const got = await read(sent);
      expect(got === REFUSED ? got : got.a, `${part} ${sent}`).to.eql(wanted);
    }
  }
}

const libraries = {
  zod: {
    path: z.object({ id: z.int() }),
    headers: z.object({ 'X-Page': z.int(), 'x-ids': z.array(z.int()).optional() }),
    fields: z.object({
      page: z.int(),
      draft: z.boolean(),
      max: z.number().optional(),
      name: z.string(),
      tags: z.array(z.string()).nullish(),
      qty: z.record(z.string(), z.int()),
      rows: z.array(z.object({ big: z.bigint(), on: z.date() })),
    }),
  },
  valibot: {
    path: toStandardJsonSchema(v.object({ id: v.number() })),
    headers: toStandardJsonSchema(
      v.object({ 'X-Page': v.number(), 'x-ids': v.optional(v.array(v.number())) }),
    ),
    fields: toStandardJsonSchema(
      v.objectAsync({
        page: v.pipe(v.number(), v.integer()),
        draft: v.boolean(),
        max: v.optional(v.number()),
        name: v.string(),
        tags: v.nullish(v.array(v.string())),
        qty: v.record(v.string(), v.number()),
        rows: v.array(v.object({ big: v.bigint(), on: v.date() })),
      }),
    ),
  },
  arktype: {
    path: type({ id: 'number.integer' }),
    headers: type({ 'X-Page': 'number', 'x-ids?': 'number[]' }),
    fields: type({
      page: 'number.integer',
      draft: 'boolean',
      'max?': 'number',
      name: 'string',
      'tags?': 'string[] | null',
      qty: 'Record<string, number>',
      rows: type({ big: 'bigint', on: 'Date' }).array(),
    }),
  },
};

onEveryHost('text in an endpoint’s params', (host) => {
  for (const [library, { path, headers, fields }] of Object.entries(libraries)) {
    it(`becomes what a ${library} schema asks for`, async () => {
      const sent =
        'page=2&draft=OFF&max=&name=&tags=7&qty[7]=2&qty[40961]=3&rows[0][big]=9007199254740993&rows[0][on]=2024-02-29';
      for (const part of ['query', 'form']) {
        const read = await reader(part, fields, host);
        expect(await read(sent)).to.eql({
          page: 2,
          draft: false,
          name: '',
          tags: ['7'],
          qty: { 7: 2, 40961: 3 },
          rows: [{ big: 9007199254740993n, on: new Date('2024-02-29') }],
        });
      }
      const call = ({ params, ctx }) => [params.path, params.headers, ctx.params];
      const app = await host.serve((r) =>
        r.get(':id', endpoint({ params: { path, headers }, call })),
      );
      await app
        .get('/7')
        .set({ 'x-PAGE': '3', 'X-Ids': '1, 2,,3' })
        .expect([{ id: 7 }, { 'X-Page': 3, 'x-ids': [1, 2, 3] }, { id: '7' }]);
    });
  }

  it('is left as it is in JSON, and on the context', async () => {
    const schema = z.object({ n: z.int() });
    const call = ({ params, ctx }) => [params.query, params.form, ctx.query, ctx.request.body];
    const app = await host.serve((r) =>
      r.post('x', endpoint({ params: { query: schema, form: schema, json: schema }, call })),
    );
    await app
      .post('/x?n=1')
      .send('n=2')
      .expect([{ n: 1 }, { n: 2 }, { n: '1' }, { n: '2' }]);
    await app.post('/x?n=1').send({ n: '2' }).expect(400);
  });
});

describe('conversion', () => {
  it('takes plain decimals for numbers, and only exact integers', async () => {
    await expectField(z.number(), { 'a=-1.50': -1.5, 'a=007': 7, 'a=.5': 0.5 });
    await expectField(z.int(), { 'a=3.0': 3, 'a=3.00000000000000000001': REFUSED });
    const sawText = z.number().catch(({ value }) => value);
    for (const text of ['0x10', '1,5', '1e', '1e999', 'Infinity', '1_0', '9007199254740993', '٣']) {
      await expectField(sawText, { [`a=${encodeURIComponent(text)}`]: text }, ['query']);
    }
  });

  it('knows six booleans, in any case', async () => {
    const cases = { 'a=TRUE': true, 'a=on': true, 'a=1': true, 'a=False': false, 'a=0': false };
    await expectField(z.boolean(), { ...cases, 'a=oFF': false, 'a=yes': REFUSED });
    await expectField(z.coerce.boolean(), { ...cases, 'a=': false });
  });

  it('takes a blank for absent, unless a string is wanted', async () => {
    await expectField(z.int().default(1), { 'a=': 1, 'a=+': 1, a: 1 });
    await expectField(z.coerce.number(), { 'a=': REFUSED });
    await expectField(z.coerce.date().optional(), { 'a=': undefined });
    await expectField(z.enum(['x']).optional(), { 'a=': undefined });
    await expectField(z.array(z.int()).optional(), { 'a=': undefined, 'a[]=&a[]=1': [1] });
    await expectField(z.union([z.literal(''), z.int()]), { 'a=': '' });
    await expectField(z.array(z.string()), { 'a=': [''] });
    await expectField(z.tuple([z.int().optional(), z.int()]), { 'a=&a=2': [undefined, 2] });
  });

  it('makes a list of a lone value', async () => {
    await expectField(z.array(z.int()).nullish(), { 'a=1': [1], 'a=1&a=2': [1, 2] });
    await expectField(z.object({ b: z.array(z.boolean()) }), { 'a[b]=on': { b: [true] } });
    await expectField(z.array(z.object({ b: z.int() })), { 'a[b]=1': [{ b: 1 }] });
    await expectField(z.union([z.literal('all'), z.array(z.int())]), {
      'a=all': 'all',
      'a=1': [1],
    });
    await expectField(z.union([z.string(), z.array(z.string())]), { 'a=x': 'x' });
  });

  it('takes the last of a repeated field in a form, and of a boolean in a query', async () => {
    await expectField(z.boolean(), { 'a=0&a=1': true, 'a=1&a=0': false });
    await expectField(z.literal(true), { 'a=0&a=on': true });
    await expectField(z.string(), { 'a=x&a=y': 'y' }, ['form']);
    await expectField(z.int(), { 'a=1&a=2': REFUSED }, ['query']);
  });

  it('keeps a number as a key where a record is wanted, and only there', async () => {
    const row = z.object({ qty: z.record(z.string(), z.array(z.int())) });
    await expectField(z.array(row), {
      'a[5][qty][0][3]=1&a[5][qty][2000]=2': [{ qty: { 0: [1], 2000: [2] } }],
      'a[1000][qty][1]=1': REFUSED,
    });
    await expectField(z.object({ 2: z.int() }), { 'a[2]=1': { 2: 1 } });
    await expectField(z.looseRecord(z.string().regex(/^\d/), z.int()), {
      'a[1]=1&a[x]=1': { 1: 1, x: '1' },
    });
  });

  it('follows enums, tuples, unions, intersections and references', async () => {
    await expectField(z.enum({ low: 1, high: 2 }), { 'a=2': 2, 'a=3': REFUSED });
    await expectField(z.literal([5, '6', true]), { 'a=5': 5, 'a=6': '6', 'a=1': true });
    await expectField(z.union([z.boolean(), z.int()]), { 'a=1': 1, 'a=on': true });
    await expectField(z.union([z.int(), z.undefined()]), { 'a=1': 1, 'a=': undefined });
    await expectField(z.tuple([z.string(), z.int()], z.boolean()), {
      'a=1&a=1&a=1': ['1', 1, true],
    });
    const tagged = z.discriminatedUnion('k', [
      z.object({ k: z.literal(1), v: z.int() }),
      z.object({ k: z.literal(2), v: z.string() }),
    ]);
    await expectField(tagged, {
      'a[k]=1&a[v]=5': { k: 1, v: 5 },
      'a[k]=2&a[v]=5': { k: 2, v: '5' },
    });
    const named = z.object({ n: z.int() }).meta({ id: 'a/größe ~1' });
    await expectField(z.intersection(named, z.object({ b: z.boolean() })), {
      'a[n]=1&a[b]=1': { n: 1, b: true },
    });
    const tree = z.object({ n: z.int(), kids: z.lazy(() => z.array(tree).nullish()) });
    await expectField(tree, { 'a[n]=1&a[kids][0][n]=2': { n: 1, kids: [{ n: 2 }] } });
    const nest = z.lazy(() => z.union([z.int(), z.array(nest)]));
    await expectField(nest, { 'a[0][0]=1': [[1]], 'a=x': REFUSED });
  });

  it('reads only dates that cannot be mistaken', async () => {
    await expectField(z.date(), {
      'a=2024-03-01T10:00%2B02:00': new Date('2024-03-01T08:00Z'),
      'a=2024-02-30': REFUSED,
      'a=2024-03-01T10:00': REFUSED,
      'a=01/02/2024': REFUSED,
    });
  });

  it('leaves text to the schemas that read it themselves', async () => {
    await expectField(z.coerce.number(), { 'a=5': 5, 'a=0x10': 16 });
    await expectField(z.coerce.bigint(), { 'a=9007199254740993': 9007199254740993n });
    await expectField(z.coerce.date(), { 'a=2024': new Date('2024') });
    await expectField(z.string().transform(Number), { 'a=1e3': 1000, 'a=': 0 });
    await expectField(z.stringbool(), { 'a=yes': true, 'a=0': false });
    await expectField(z.union([z.number(), z.string()]), { 'a=5': '5' });
    await expectField(z.unknown(), { 'a=': '', 'a=1&a=2': ['1', '2'], 'a[3]=1': ['1'] });
    const isTrue = z.preprocess((text) => text === 'true', z.boolean());
    await expectField(isTrue.optional(), { 'a=true': true, 'a=1': false });
    const split = z.preprocess((text) => text.split(','), z.array(z.string()));
    await expectField(split.nullable(), { 'a=x,y': ['x', 'y'] });
    const sorted = z.preprocess((list) => list.toSorted(), z.array(z.string()));
    await expectField(sorted, { 'a=x': ['x'] });
    const undescribed = await reader('form', v.object({ a: v.unknown(), b: v.unknown() }));
    expect(await undescribed('a=&b=1&b=2')).to.eql({ a: '', b: ['1', '2'] });
  });

  it('asks a schema for its description once', async () => {
    const standard = z.object({ n: z.int() })['~standard'];
    let asked = 0;
    const input = (options) => {
      asked++;
      return standard.jsonSchema.input(options);
    };
    const read = await reader('query', { '~standard': { ...standard, jsonSchema: { input } } });
    await read('n=1');
    const before = asked;
    expect(await read('n=2')).to.eql({ n: 2 });
    expect(asked).to.equal(before);
  });
});

describe('a query or form', () => {
  it('is decoded around a stray %', async () => {
    await expectField(z.string(), {
      'a=50%%20off': '50% off',
      'a=caf%C3%A9+100%': 'café 100%',
      'a=%E9%20%ED%A0%80%F0%9F%8D%B5': '%E9 %ED%A0%80🍵',
      'a=%C0%80%E0%9F%80%F4%90%80%80%F4%8F%BF%BF': '%C0%80%E0%9F%80%F4%90%80%80\u{10ffff}',
      'a=x[0]=1': 'x[0]=1',
    });
    await expectField(z.unknown(), { 'a[>=]=1': { '>=': '1' } }, ['form']);
  });

  it('ends before the line break of the file that it was sent from', async () => {
    await expectField(z.int(), { 'a=1\n': 1, 'a=1 \r\n\r\n ': 1 }, ['form']);
    await expectField(z.string(), { 'a=x\ny%0A\n': 'x\ny\n', 'a=x\r': 'x', 'a=x ': 'x ' }, [
      'form',
    ]);
  });

  it('is read in the charset that a form names', async () => {
    const read = await reader('form', z.object({ a: z.string() }));
    const cases = [
      ['ISO-8859-1', 'a=%FF%FEcaf%E9', 'ÿþcafé'],
      ['windows-1252', Buffer.from('a=%80+\x80', 'latin1'), '€ €'],
      ['"Shift_JIS"', 'a=%83e%83X%83g%81%5B', 'テストー'],
      ['windows-1251', 'a=%E4%E0+5%', 'да 5%'],
      ['us-ascii', 'a=%C3%A9', 'é'],
    ];
    for (const [charset, body, a] of cases) {
      expect(await read(body, `${FORM}; charset=${charset}`)).to.eql({ a });
    }
  });

  it('ends a name at the first =, and decodes around a stray %, unlike qs', async () => {
    const read = await reader('form', z.unknown());
    expect(await read('q=a[0]=1&a=%C3%A9%')).to.eql({ q: 'a[0]=1', a: 'é%' });
  });

  it('reads the same with and without a nested field, and as qs reads it', async () => {
    const read = await reader('form', z.unknown());
    const atoms = [...'ab1.+é;', '%20', '%26', '%3D', '%2B', '%C3%A9', 'constructor', '__proto__'];
    const word = fc.string({ unit: fc.constantFrom(...atoms), maxLength: 2 });
    const brackets = fc.constantFrom('', '', '', '', '[]', '[0]', '[3]', '[a]', '%5Bb%5D[]');
    const pair = fc.tuple(word, brackets, fc.array(word, { maxLength: 2 }));
    const text = fc
      .array(pair, { minLength: 1, maxLength: 6 })
      .map((pairs) => pairs.map(([a, b, values]) => [a + b, ...values].join('=')).join('&'));
    await fc.assert(
      fc.asyncProperty(text.filter(Boolean), async (sent) => {
        const got = await read(sent);
        expect(got).to.eql({ ...qs.parse(sent, { plainObjects: true }) });
        expect(await read(`${sent}&z[z]=`)).to.eql({ ...got, z: { z: '' } });
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 200 },
    );
  });
});

describe('a zod schema with metadata', () => {
  it('gets the text where only its metadata speaks of a number', async () => {
    await expectField(z.string().transform(Number).meta({ type: 'integer' }), { 'a=10': 10 });
    await expectField(z.custom().meta({ type: 'integer' }), { 'a=10': 10 });
  });

  it('is converted, though that is no JSON or repeats an id', async () => {
    const [x, y] = [z.int(), z.boolean()].map((it) => it.meta({ id: 'Twice' }));
    await expectField(z.object({ x, y }), { 'a[x]=1&a[y]=1': { x: 1, y: true } });
    await expectField(z.bigint().meta({ examples: [1n] }), { 'a=2': 2n });
    await expectField(z.bigint().catch(0n), { 'a=2': 2n });
  });
});

describe('a z.lazy in a path schema', () => {
  it('may name a constant that is set after the routes', async () => {
    const params = { path: z.object({ id: z.lazy(() => Id).optional() }) };
    const app = await serve((r) =>
      r.get(':id', endpoint({ params, call: (it) => it.params.path })),
    );
    const Id = z.int();
    await app.get('/7').expect({ id: 7 });
  });
});

describe('nested names', () => {
  it('are read as qs reads them, also where they disagree', async () => {
    const read = await reader('form', z.unknown());
    const key = fc.constantFrom(
      '[]',
      '[0]',
      '[1]',
      '[999]',
      '[01]',
      '[x]',
      '[a[b]]',
      '[__proto__]',
    );
    const names = fc.uniqueArray(fc.string({ unit: key, maxLength: 3 }), {
      minLength: 1,
      maxLength: 3,
    });
    await fc.assert(
      fc.asyncProperty(names, async (all) => {
        const sent = all.map((name, at) => `a${name}=${at}`).join('&');
        const wanted = qs.parse(sent, { plainObjects: true, arrayLimit: 2000 });
        expect(await read(sent)).to.eql({ ...wanted });
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 300 },
    );
  });

  it('cannot be made deeper than the limit by disagreeing', async () => {
    const read = await reader('form', z.unknown());
    const pairs = Array.from({ length: 100 }, (_, at) => `a[b][k${at}]=1&a[b]${at}=1`);
    expect(await read(pairs.join('&'))).to.equal(REFUSED);
  });
});

describe('the issues of a request', () => {
  it('do not repeat a long key a thousand times', async () => {
    const json = z.record(z.string(), z.array(z.string()));
    const app = await serve((r) =>
      r.use(renderErrors()).post('x', endpoint({ params: { json }, call() {} })),
    );
    const sent = { ['k'.repeat(100_000)]: Array(1000).fill(0) };
    const { error } = (await app.post('/x').accept('json').send(sent).expect(400)).body;
    expect(error.payload.issues).to.have.length(2);
    expect(error.message).to.match(/; and 998 more$/);
  });
});

describe('params.headers', () => {
  it('finds a name in any case, for a schema that cannot describe itself too', async () => {
    const read = await reader('headers', v.object({ 'X-Api-Key': v.string() }));
    expect(await read({ 'x-API-key': 'k' })).to.eql({ 'X-Api-Key': 'k' });
    expect(await read({})).to.equal(REFUSED);
  });

  it('gives the other headers only to a schema that takes them', async () => {
    const fields = { 'X-A': z.array(z.string()) };
    const sent = { 'x-a': ['"b, c"', 'd'], 'x-other': '1' };
    const strict = await reader('headers', z.strictObject(fields));
    expect(await strict(sent)).to.eql({ 'X-A': ['"b, c"', 'd'] });
    const loose = await reader('headers', z.looseObject(fields));
    expect(await loose(sent))
      .to.include({ 'x-other': '1' })
      .and.not.have.property('x-a');
  });

  it('names the header that is wrong', async () => {
    const target = endpoint({ params: { headers: z.object({ 'X-Page': z.int() }) }, call() {} });
    const app = await serve((r) => r.use(renderErrors()).get('x', target));
    const { body } = await app.get('/x').accept('json').set('x-page', 'two').expect(400);
    expect(body.error.payload.issues[0]).to.deep.include({ in: 'headers', path: ['X-Page'] });
  });
});

describe('a schema that answers later', () => {
  it('gives what one that answers at once gives', async () => {
    const now = z.object({ n: z.int().optional() });
    const later = now.refine(async () => true);
    const parts = ['query', 'headers', 'form'];
    const app = await serve((r) => {
      r.use(renderErrors());
      for (let mask = 0; mask < 8; mask++) {
        const params = Object.fromEntries(
          parts.map((it, at) => [it, (mask >> at) & 1 ? later : now]),
        );
        r.post(String(mask), endpoint({ params, call: (it) => it.params }));
      }
    });
    const n = fc.constantFrom('1', 'x', '');
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 7 }), n, n, n, async (mask, a, b, c) => {
        const send = (at) =>
          app.send('POST', `/${at}?n=${a}`, { n: b, 'content-type': FORM }, c && `n=${c}`);
        expect((await send(mask)).text).to.equal((await send(0)).text);
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 60 },
    );
  });
});
