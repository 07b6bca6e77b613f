import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { endpoint, file, guard, reply } from 'koa-orion';
import { z } from 'zod';
import { scratchFolder } from '../support/cleanup.js';
import { rejection, serve } from './clients.js';

const Count = z.object({ n: z.number() });
const count = endpoint({ returns: Count, call: () => ({ n: 1 }) });

const legacy = guard({
  use: (ctx, next) => (ctx.get('X-Old') ? ctx.throw(401) : next()),
  errors: { NotSignedIn: 401 },
});
const order = endpoint({
  params: { json: z.object({ fail: z.string() }) },
  bodyLimit: 100,
  errors: {
    OutOfStock: { status: 409, payload: z.object({ skus: z.array(z.string()) }) },
    API_Locked: 409,
    BadRequest: 400,
    PostNotFound: 404,
  },
  call({ params: { json }, errors, ctx }) {
    if (json.fail === 'undeclared') ctx.throw(409);
    throw new errors[json.fail]('Sorry', { skus: ['a'] });
  },
});

async function ordering(errorFormat, options = {}) {
  const { api, ApiError } = await serve((r) =>
    r.post('x', legacy, order, { errorFormat, ...options }),
  );
  const fail = async (name, more = {}) =>
    (await api.x.create({ json: { fail: name }, ...more })).error;
  return { api, fail, ApiError };
}

describe("a generated client's errors", () => {
  for (const [name, format, options] of [
    ['no format', undefined],
    ['json with invalidStatus', { invalidStatus: 422 }],
    ['problem', 'problem'],
    ['no format, on a route that sends HTML', undefined, { accept: 'html' }],
  ]) {
    it(`have the declared names under ${name}`, async () => {
      const { fail } = await ordering(format, options);
      const payload = { skus: ['a'] };
      expect(await fail('OutOfStock')).to.deep.include({
        name: 'OutOfStock',
        status: 409,
        message: 'Sorry',
        payload,
      });
      expect(await fail('API_Locked')).to.include({ name: 'API_Locked', status: 409 });
      expect(await fail('BadRequest')).to.include({ name: 'BadRequest', issues: undefined });
      expect(await fail('x'.repeat(200))).to.include({ name: 'PayloadTooLarge', status: 413 });
      expect(await fail('', { headers: { 'X-Old': 1 } })).to.include({ name: 'NotSignedIn' });
      expect(await fail('undeclared')).to.include({ name: 'UnexpectedResponse', status: 409 });
      expect(await fail('crash')).to.include({ name: 'UnexpectedResponse', status: 500 });
      const invalid = await fail(1);
      expect(invalid).to.include({ name: 'ValidationError', status: format?.invalidStatus ?? 400 });
      expect(invalid.issues[0]).to.deep.include({ in: 'json', path: ['fail'] });
    });
  }

  it('are named by status under a custom format', async () => {
    const body = ({ name, status }) => ({ name, code: status });
    const schema = z.object({ name: z.string(), code: z.number() });
    const { fail } = await ordering({ invalidStatus: 422, schema, body });
    expect(await fail('PostNotFound')).to.include({ name: 'PostNotFound' });
    expect(await fail(1)).to.include({ name: 'ValidationError', status: 422, issues: undefined });
    expect(await fail('OutOfStock')).to.deep.include({
      name: 'Conflict',
      body: { name: 'OutOfStock', code: 409 },
    });
  });

  it('are thrown by orThrow', async () => {
    const { api, ApiError } = await ordering();
    const error = await rejection(api.x.create.orThrow({ json: { fail: 'OutOfStock' } }));
    expect(error)
      .to.be.instanceOf(ApiError)
      .and.instanceOf(Error)
      .and.include({ name: 'OutOfStock' });
    expect(error.response.status).to.equal(409);
  });

  for (const [status, type, body] of [
    [502, 'text/html', '<h1>Bad Gateway</h1>'],
    [413, 'text/html', '<h1>Too large</h1>'],
    [200, 'text/html', '<h1>Sign in to the Wi-Fi</h1>'],
    [200, 'application/json', '{"n":'],
  ]) {
    it(`call a proxy's ${status} ${type} unexpected`, async () => {
      const save = endpoint({ params: { json: Count }, returns: Count, call: () => ({ n: 1 }) });
      const before = (ctx) => Object.assign(ctx, { status, body, type });
      const { api } = await serve((r) => r.post('x', save), { before });
      const { data, error } = await api.x.create({ json: { n: 1 } });
      expect(data).to.equal(undefined);
      expect(error).to.include({ name: 'UnexpectedResponse', status, body });
      expect(error.message).to.include(`x.create() got an unexpected ${status} (${type}`);
    });
  }

  it('include the 422 of onInvalid, and the statuses that hints add', async () => {
    const form = endpoint({
      params: { form: Count },
      onInvalid: () => 'Try again',
      call: () => 'ok',
    });
    const { api } = await serve((r) => {
      r.post('form', form).get('old', (ctx) => ctx.throw(401), {
        openapi: { responses: { 401: {} } },
      });
    });
    expect((await api.form.create({ form: {} })).error).to.include({
      name: 'UnprocessableEntity',
      body: 'Try again',
    });
    expect((await api.old()).error).to.include({ name: 'Unauthorized' });
  });
});

describe("a generated client's data", () => {
  it('goes by status', async () => {
    const answer = endpoint({
      params: { query: z.object({ status: z.number() }) },
      returns: { 200: Count, 202: null, 303: null, 404: Count },
      call: ({ params: { query } }) =>
        reply(query.status, [200, 404].includes(query.status) ? { n: 1 } : undefined, {
          Location: '/b',
        }),
    });
    const { api } = await serve((r) => r.get('a', answer).get('b', count));
    const ask = (status) => api.a({ query: { status } });
    expect(await ask(200)).to.deep.include({ status: 200, data: { n: 1 }, error: undefined });
    expect(await ask(202)).to.include({ status: 202, data: undefined, error: undefined });
    const moved = await ask(303);
    expect([moved.error, moved.response.headers.get('Location')]).to.eql([undefined, '/b']);
    expect((await ask(404)).error).to.deep.include({ name: 'NotFound', body: { n: 1 } });
  });

  it('is undefined if the schema allows that and the handler returns nothing', async () => {
    const maybe = endpoint({ returns: Count.optional(), call: () => undefined });
    const empty = (ctx) => void (ctx.body = '');
    const { api } = await serve((r) => r.get('maybe', maybe).get('always', empty, count));
    expect(await api.maybe()).to.include({ data: undefined, error: undefined });
    expect((await api.always()).error).to.include({ name: 'UnexpectedResponse' });
  });

  it('is not taken from another path after a redirect, if it has a schema', async () => {
    const away = (ctx) => ctx.redirect('/login');
    const { api } = await serve((r) =>
      r
        .get('typed', away, count)
        .get('plain', away)
        .get('login', () => ({ a: 1 })),
    );
    expect((await api.typed()).error).to.deep.include({
      name: 'UnexpectedResponse',
      body: { a: 1 },
    });
    expect(await api.plain.orThrow()).to.eql({ a: 1 });
  });

  it('goes by the headers if it has no schema, and a file is never parsed', async () => {
    const path = join(scratchFolder(), 'data.json');
    writeFileSync(path, '{"a":1}');
    const { api } = await serve((r) => {
      r.get('json', () => ({ a: 1 }))
        .get('text', () => 'hi')
        .get('bytes', () => Buffer.from('ab'));
      r.get('empty', (ctx) => void (ctx.status = 204)).get('file', () => file(path));
      r.get('report', () => 'a,b', { accept: 'csv' }).head('json', () => ({ a: 1 }));
    });
    expect(await api.json.orThrow()).to.eql({ a: 1 });
    expect(await api.json.head.orThrow()).to.equal(undefined);
    expect(await api.text.orThrow()).to.equal('hi');
    expect(await api.empty.orThrow()).to.equal(undefined);
    expect(await (await api.bytes.orThrow()).text()).to.equal('ab');
    expect(await (await api.file.orThrow()).text()).to.equal('{"a":1}');
    expect(await (await api.report.orThrow()).text()).to.equal('a,b');
    expect(await (await api.file.asResponse()).text()).to.equal('{"a":1}');
  });
});
