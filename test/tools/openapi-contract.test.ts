import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import Koa from 'koa';
import { channel, endpoint, events, guard, orion, renderErrors } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';
import request from 'supertest';
import { z } from 'zod';
import { documentOf, each, validated } from './documents.js';

const call = () => undefined;
const bearer = { type: 'http', scheme: 'bearer' };
const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
const session = { type: 'apiKey', in: 'cookie', name: 'session' };

describe('openapi, with guards', () => {
  it('needs one scheme of each guard', async () => {
    const either = guard({ security: { bearer, session }, call });
    const keyed = guard({ security: { key }, call });
    const maybe = guard({ security: { bearer }, optional: true, call });
    const document = await documentOf(
      (r) => {
        r.get('either', either, call).get('both', either, endpoint.use(keyed)({ call }));
        r.get('maybe', maybe, call).get('open', call, { public: true }).get('plain', call);
        r.get('guarded', keyed, call, { public: true });
        r.get('hinted', keyed, call, { openapi: { security: [{ bearer: ['read'] }] } });
      },
      { security: [{ key: [] }], securitySchemes: { bearer: { ...bearer } } },
    );
    expect(each(document, 'security')).to.eql({
      'get /either': [{ bearer: [] }, { session: [] }],
      'get /both': [
        { bearer: [], key: [] },
        { session: [], key: [] },
      ],
      'get /maybe': [{ bearer: [] }, {}],
      'get /open': [],
      'get /plain': undefined,
      'get /guarded': [{ key: [] }],
      'get /hinted': [{ bearer: ['read'] }],
    });
    expect(document.components.securitySchemes).to.eql({ bearer, session, key });
  });

  it('refuses two different schemes under one name', () => {
    const [one, other] = [bearer, key].map((auth) => guard({ security: { auth }, call }));
    expect(() => openapi(orion((r) => r.get('a', one, call).get('b', other, call)))).to.throw(
      /'auth' differs between the guard .* of GET \/a .* of GET \/b/,
    );
    const routes = orion((r) => r.get('a', one, call));
    expect(() => openapi(routes, { securitySchemes: { auth: key } })).to.throw('securitySchemes');
  });

  it("joins their params with the endpoint's", async () => {
    const first = guard({
      params: {
        path: z.object({ id: z.number() }),
        query: z.object({ page: z.number() }),
        headers: z.object({ 'X-Team': z.string() }),
      },
    });
    const params = {
      query: z.object({ page: z.number().max(9).optional() }),
      headers: z.object({ 'x-team': z.string().optional() }),
      cookies: z.object({ theme: z.string().default('light') }),
    };
    const { paths } = await documentOf((r) => r.get(':id', first, endpoint({ params, call })));
    const number = { type: 'number' };
    expect(paths['/{id}'].get.parameters.map(Object.values)).to.eql([
      ['id', 'path', true, number],
      ['page', 'query', true, { allOf: [number, { ...number, maximum: 9 }] }],
      ['X-Team', 'header', true, { type: 'string' }],
      ['theme', 'cookie', false, { type: 'string', default: 'light' }],
    ]);
  });
});

describe('openapi, with errors', () => {
  const custom = {
    invalidStatus: 422,
    schema: z.object({ why: z.string() }),
    body: ({ name }) => ({ why: name }),
  };
  const legacy = guard({
    use: (ctx, next) => (ctx.get('X-Old') ? ctx.throw(401) : next()),
    errors: { NotSignedIn: 401 },
  });
  const order = endpoint({
    params: { json: z.object({ fail: z.string() }) },
    errors: {
      OutOfStock: { status: 409, payload: z.object({ skus: z.array(z.string()) }) },
      Locked: { status: 409, payload: z.object({ skus: z.array(z.string()) }).optional() },
      Closed: 4410,
    },
    call({ params: { json }, errors }) {
      throw new errors[json.fail](null, json.fail === 'OutOfStock' ? { skus: ['a'] } : undefined);
    },
  });

  for (const [name, errorFormat, invalid] of [
    ['no format', undefined, 400],
    ['json with invalidStatus', { invalidStatus: 422 }, 422],
    ['problem', 'problem', 400],
    ['a custom format', custom, 422],
  ]) {
    it(`describes what is sent under ${name}`, async () => {
      const routes = orion((r) => r.post('x', legacy, order, { errorFormat }));
      const { paths, components } = await validated(openapi(routes));
      const server = new Koa().use(renderErrors()).use(routes).callback();
      const send = (body) => request(server).post('/x').accept('json').type('json').send(body);
      const fits = ({ status, type }, body) => {
        const { schema } = paths['/x'].post.responses[status].content[type];
        return new Ajv2020({ strict: false }).validate({ ...schema, components }, body);
      };
      const responses = [
        await send({}).expect(invalid),
        await send('{').expect(400),
        await send({ fail: 'OutOfStock' }).expect(409),
        await send({ fail: 'Locked' }).expect(409),
        await send({ fail: 'Closed' }).expect(410),
        await send({}).set('X-Old', '1').expect(401),
      ];
      for (const response of responses) {
        expect(fits(response, response.body), response.text).to.equal(true);
        const broken = response.text.replace(/"(issues|skus|why)":(\[.*\]|".*")/, '"$1":1');
        expect(fits(response, JSON.parse(broken)), broken).to.equal(broken === response.text);
      }
    });
  }

  it("gives onInvalid a 422 of any type, and keeps a guard's validation", async () => {
    const form = endpoint({
      params: { cookies: z.object({ id: z.int() }) },
      onInvalid: call,
      call,
    });
    const team = guard({ params: { headers: z.object({ team: z.string() }) } });
    const { paths } = await documentOf((r) => r.post(':id', form).put(':id', team, form));
    expect(paths['/{id}'].post.responses).to.have.keys('200', '422');
    expect(paths['/{id}'].post.responses[422].content).to.eql({ '*/*': {} });
    expect(paths['/{id}'].put.responses).to.have.keys('200', '400', '422');
  });
});

describe('openapi, with statuses and streams', () => {
  const Count = z.object({ n: z.number() }).meta({ id: 'Count' });
  const count = { $ref: '#/components/schemas/Count' };

  it('has a response for each status of returns', async () => {
    const returns = { 201: Count, 202: null, 404: Count };
    const { paths } = await documentOf((r) =>
      r.post('x', endpoint({ returns, errors: { Gone: 404 }, call })),
    );
    const { responses } = paths['/x'].post;
    expect(responses).to.have.keys('201', '202', '404');
    expect(responses[201].content).to.eql({ 'application/json': { schema: count } });
    expect(responses[202]).to.eql({ description: 'Accepted' });
    expect(responses[404].content['application/json'].schema).to.eql({
      anyOf: [count, { $ref: '#/components/schemas/OrionError' }],
    });
  });

  it('has the errors of uploads', async () => {
    const params = { form: z.object({ video: z.file() }) };
    const { paths } = await documentOf((r) =>
      r.post('x', endpoint({ params, uploads: { limit: '1gb' }, call })),
    );
    expect(paths['/x'].post.responses).to.have.keys('200', '400', '413', '415', '507');
  });

  it('describes events, and the channels that declare messages', async () => {
    const signedIn = guard({ security: { bearer }, call });
    const document = await documentOf((r) => {
      r.get('ticks', endpoint({ emits: Count, call: () => events([]) }));
      r.ws('rooms/:id', signedIn, channel({ receives: z.string(), sends: Count }));
      r.ws('plain', channel({})).ws('hidden', channel({ sends: Count }), { openapi: false });
    });
    const stream = document.paths['/ticks'].get.responses[200].content['text/event-stream'];
    expect(stream['x-oai-itemSchema'].properties.data.contentSchema).to.eql(count);
    expect(document.paths).to.have.keys('/ticks');
    expect(document.paths['/ticks'].get.responses).to.have.keys('200', '204');
    expect(document['x-channels']).to.have.keys('/rooms/{id}');
    expect(document['x-channels']['/rooms/{id}']).to.deep.include({
      security: [{ bearer: [] }],
      receives: { type: 'string' },
      sends: count,
    });
  });
});
