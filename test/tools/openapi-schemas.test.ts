import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { scope, type } from 'arktype';
import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { documentOf } from './documents.js';

const call = () => 'ok';
const TEXT = { type: 'string' };
const DATE = { type: 'string', format: 'date-time' };

async function operationFor(definition, options = {}) {
  const target = endpoint({ ...definition, call });
  return (await documentOf((r) => r.post('x', target, options))).paths['/x'].post;
}
const byName = ({ parameters }) => Object.fromEntries(parameters.map((it) => [it.name, it]));

const valibot = (schemas) =>
  Object.fromEntries(Object.entries(schemas).map(([key, it]) => [key, toStandardJsonSchema(it)]));

const LIBRARIES = {
  zod: {
    dated: z.object({ at: z.date(), maybe: z.date().optional(), odd: z.symbol().optional() }),
    union: z.discriminatedUnion('by', [
      z.object({ by: z.literal('name'), name: z.string() }),
      z.object({ by: z.literal('age'), age: z.number() }),
    ]),
    nested: z.object({ where: z.object({ a: z.string() }).nullish(), tags: z.array(z.string()) }),
    upload: z.object({ photo: z.file(), more: z.array(z.instanceof(File)), name: z.string() }),
    optional: z.object({ a: z.string() }).optional(),
  },
  valibot: valibot({
    dated: v.object({ at: v.date(), maybe: v.optional(v.date()), odd: v.optional(v.symbol()) }),
    union: v.variant('by', [
      v.object({ by: v.literal('name'), name: v.string() }),
      v.object({ by: v.literal('age'), age: v.number() }),
    ]),
    nested: v.object({ where: v.nullish(v.object({ a: v.string() })), tags: v.array(v.string()) }),
    upload: v.object({ photo: v.file(), more: v.array(v.instance(File)), name: v.string() }),
    optional: v.optional(v.object({ a: v.string() })),
  }),
  arktype: {
    dated: type({ at: 'Date', 'maybe?': 'Date', 'odd?': 'symbol' }),
    union: type({ by: "'name'", name: 'string' }).or({ by: "'age'", age: 'number' }),
    nested: type({ 'where?': type({ a: 'string' }).or('null'), tags: 'string[]' }),
    upload: type({ photo: 'File', more: 'File[]', name: 'string' }),
    optional: type({ a: 'string' }).or('undefined'),
  },
};

for (const [library, { dated, union, nested, upload, optional }] of Object.entries(LIBRARIES)) {
  describe(`openapi, with ${library}`, () => {
    it('describes dates as strings', async () => {
      const operation = await operationFor({ params: { query: dated }, response: dated });
      const { properties } = operation.responses[200].content['application/json'].schema;
      expect(properties).to.eql({ at: DATE, maybe: DATE, odd: {} });
      expect(byName(operation).at.schema).to.eql(DATE);
    });

    it('lists the fields of a union, and requires those that every side does', async () => {
      const { by, name, age } = byName(await operationFor({ params: { query: union } }));
      expect([by.required, name.required, age.required]).to.eql([true, false, false]);
      expect(by.schema.anyOf.map((it) => it.const)).to.have.members(['name', 'age']);
    });

    it('sends the objects of a query or form as deepObject', async () => {
      const operation = await operationFor({ params: { query: nested, form: nested } });
      const deep = { style: 'deepObject', explode: true };
      expect(byName(operation).where).to.include(deep);
      expect(byName(operation).tags).not.to.have.property('style');
      const { encoding } = operation.requestBody.content['application/x-www-form-urlencoded'];
      expect(encoding).to.eql({ where: deep });
    });

    it('describes a form with files as multipart', async () => {
      const { content } = (await operationFor({ params: { form: upload } })).requestBody;
      expect(content).to.have.keys('multipart/form-data');
      const { schema, encoding } = content['multipart/form-data'];
      for (const file of [schema.properties.photo, schema.properties.more.items]) {
        expect(file).to.include({ type: 'string', format: 'binary' });
      }
      expect(encoding).to.have.keys('photo', 'more');
    });

    it('requires a body only if the schema does', async () => {
      const { requestBody } = await operationFor({ params: { json: optional } });
      expect(requestBody.required).to.equal(false);
      expect(requestBody.content['application/json'].schema.required).to.eql(['a']);
      expect((await operationFor({ params: { json: union } })).requestBody.required).to.equal(true);
    });
  });
}

describe('openapi, of schemas', () => {
  it('takes an empty object for a missing body, as the endpoint does', async () => {
    const loose = z.object({ a: z.string().optional() });
    const failing = {
      '~standard': { version: 1, vendor: 'x', validate: () => Promise.reject(new Error('down')) },
    };
    for (const [json, required] of [
      [loose, false],
      [loose.refine(({ a }) => a !== undefined), true],
      [failing, true],
    ]) {
      expect((await operationFor({ params: { json } })).requestBody.required).to.equal(required);
    }
  });

  it('describes headers as they are spelt, but for those that OpenAPI ignores', async () => {
    const text = z.string();
    const headers = z.object({
      'X-Request-Id': text,
      'if-match': text.optional(),
      Authorization: text,
      accept: text,
      'Content-Type': text,
    });
    const { parameters, responses } = await operationFor({ params: { headers } });
    expect(parameters).to.eql([
      { name: 'X-Request-Id', in: 'header', required: true, schema: TEXT },
      { name: 'if-match', in: 'header', required: false, schema: TEXT },
    ]);
    expect(responses).to.have.keys('200', '400');
  });

  it("describes the output of returns, under the route's JSON types", async () => {
    const returns = z.object({ name: z.string().default('') });
    const versioned = 'application/vnd.x+json; version=2';
    for (const [options, sent] of [
      [{}, 'application/json'],
      [{ accept: [versioned, 'html'] }, versioned],
    ]) {
      const { content } = (await operationFor({ returns, status: 201 }, options)).responses[201];
      expect(content).to.have.keys(sent);
      expect(content[sent].schema.required).to.eql(['name']);
    }
  });

  it('names the types that a file may have', async () => {
    const types = ['image/png', 'image/gif'];
    for (const form of [
      z.object({ photo: z.file().mime(types).optional() }),
      toStandardJsonSchema(v.object({ photo: v.pipe(v.file(), v.mimeType(types)) })),
    ]) {
      const { content } = (await operationFor({ params: { form } })).requestBody;
      expect(content['multipart/form-data'].encoding).to.eql({
        photo: { contentType: 'image/png, image/gif' },
      });
    }
  });

  it('finds a file at any depth of a recursive form', async () => {
    const form = z.object({ a: z.object({ file: z.file() }), more: z.lazy(() => z.array(form)) });
    const { content } = (await operationFor({ params: { form } })).requestBody;
    expect(content).to.have.keys('multipart/form-data');
  });

  it("keeps to the route's content type", async () => {
    const schema = z.object({ a: z.string() });
    for (const [params, contentType] of [
      [{ json: schema }, 'application/merge-patch+json'],
      [{ form: schema }, 'multipart/form-data'],
    ]) {
      const { requestBody } = await operationFor({ params }, { contentType });
      expect(requestBody.content).to.have.keys(contentType);
    }
  });

  it('follows references and intersections in a query', async () => {
    const Range = z.object({ from: z.string() }).meta({ id: 'Range' });
    const Paging = z.object({ page: z.string().describe('From 1') }).meta({ id: 'Paging' });
    const query = Paging.and(z.object({ range: Range, qty: z.record(z.string(), z.int()) }));
    const { page, range, qty } = byName(await operationFor({ params: { query } }));
    expect(page).to.include({ required: true, description: 'From 1' });
    expect([range.style, qty.style]).to.eql(['deepObject', 'deepObject']);
  });

  it('describes a query of any keys as one exploded object', async () => {
    const query = z.record(z.string(), z.string());
    const [only] = (await operationFor({ params: { query } })).parameters;
    expect(only).to.include({ in: 'query', style: 'form', explode: true });
    expect(only.schema.additionalProperties).to.eql(TEXT);
  });

  it('keeps schemas apart whose ids differ only in what a key cannot hold', async () => {
    const ids = ['用户', '订单', 'Café', 'Cafè', 'a b', 'a/b', 'a%b', 'constructor', 'OrionError'];
    const zod = z.object(Object.fromEntries(ids.map((id) => [id, z.literal(id).meta({ id })])));
    const { Été: ark } = scope({ Été: { 'a?': 'Ètè' }, Ètè: { 'b?': 'Été' } }).export();
    const { paths, components } = await documentOf((r) =>
      r.post('x', endpoint({ params: { json: zod }, response: ark, call })),
    );
    const follow = ({ $ref }) => components.schemas[$ref.split('/').at(-1)];
    const { requestBody, responses } = paths['/x'].post;
    const { properties } = requestBody.content['application/json'].schema;
    expect(Object.values(properties).map((it) => follow(it).const)).to.eql(ids);
    expect(properties.Café.$ref).to.equal('#/components/schemas/Caf_u00e9');
    expect(follow(responses[400].content['application/json'].schema).required).to.eql(['error']);
    expect(follow(responses[200].content['application/json'].schema).properties).to.have.keys('a');
  });

  it('numbers only the schemas that clash', async () => {
    const Tag = z.string().meta({ id: 'Tag' });
    const json = z.object({ tag: Tag, done: z.boolean().default(false) }).meta({ id: 'Item' });
    const target = endpoint({ params: { json }, response: json, call });
    const { components } = await documentOf((r) => r.post('a', target).post('b', target));
    expect(components.schemas).to.have.keys('Tag', 'Item', 'Item2', 'OrionError');
  });
});

describe('openapi, with what JSON Schema cannot hold', () => {
  it('keeps the other fields beside a bigint’s fallback or examples', async () => {
    const query = z.object({
      name: z.string(),
      after: z.bigint().catch(0n),
      before: z.bigint().meta({ examples: [1n] }),
    });
    expect(byName(await operationFor({ params: { query } }))).to.have.keys(
      'name',
      'after',
      'before',
    );
  });

  it('allows the items at the end of a tuple', async () => {
    const { responses } = await operationFor({ returns: type(['...', 'string[]', 'number']) });
    const { items } = responses[200].content['application/json'].schema;
    expect(items).to.eql({ anyOf: [TEXT, { type: 'number' }] });
  });
});
