import { expect } from 'chai';
import { endpoint, orion } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';
import { z } from 'zod';
import { says } from '../support/hosts.js';
import { documentOf, each } from './documents.js';

const ok = says('');
const controller = { index: ok, show: ok, update: ok };
const securitySchemes = { bearer: { type: 'http', scheme: 'bearer' } };
const security = [{ bearer: [] }];

describe("a route's openapi option", () => {
  it('is merged inward', async () => {
    const outer = { tags: ['A'], security, deprecated: true, 'x-team': 'red' };
    const { paths } = await documentOf(
      (r) =>
        r.scope('s', { openapi: outer }, (s) => {
          s.get('a', ok, { openapi: { description: 'Own', tags: undefined } });
          s.resources('b', { controller, only: 'index', openapi: { tags: ['B'], security: [] } });
        }),
      { securitySchemes },
    );
    expect(paths['/s/a'].get).to.eql({
      ...outer,
      operationId: 'getSA',
      description: 'Own',
      responses: { 200: { description: 'OK' } },
    });
    expect(paths['/s/b'].get).to.deep.include({ ...outer, tags: ['B'], security: [] });
  });

  it('hides all that is inside false, schemas too', async () => {
    const secret = endpoint({ response: z.object({}).meta({ id: 'Secret' }), call: ok });
    const { paths, components } = await documentOf((r) => {
      r.scope('s', { openapi: false }, (s) => s.get('a', secret, { openapi: { security } }));
      r.resources('b', { controller, only: 'index', openapi: false });
      r.get('c', ok, { openapi: false }).post('c', ok);
    });
    expect(each({ paths }, 'operationId')).to.eql({ 'post /c': 'postC' });
    expect(components).to.eql({ schemas: {} });
  });

  it('gives every operation an id of its own', async () => {
    const named = (operationId) => ({ openapi: { operationId } });
    const document = await documentOf((r) => {
      r.get('a', ok).get('b', ok, named('getA'));
      r.match('c', ok, { via: ['put', 'patch'], ...named('save') });
      r.get('d{/:tab}', ok, named('tabs')).get('e', ok, named('tabs2'));
      r.resources('f', { controller, only: 'index', ...named('list') });
      r.scope('g', named('admin'), (g) => g.get('h', ok).get('i', ok).get('j', ok, named('own')));
      r.get('k', ok, { accept: 'json' }).get('k', ok, { accept: 'csv', ...named('both') });
    });
    expect(each(document, 'operationId')).to.eql({
      'get /a': 'getA2',
      'get /b': 'getA',
      'put /c': 'savePut',
      'patch /c': 'savePatch',
      'get /d': 'tabs',
      'get /d/{tab}': 'tabs3',
      'get /e': 'tabs2',
      'get /f': 'list',
      'get /g/h': 'adminGetGH',
      'get /g/i': 'adminGetGI',
      'get /g/j': 'own',
      'get /k': 'both',
    });
    expect(() =>
      openapi(orion((r) => r.get('a', ok, named('x')).put('b', ok, named('x')))),
    ).to.throw(/The operationId 'x' stands for both GET \/a \(.*\) and PUT \/b/);
  });

  it("puts an endpoint's summary between the route's and the scope's", async () => {
    const target = endpoint({ summary: 'Endpoint', call: ok });
    const document = await documentOf((r) =>
      r.scope('', { openapi: { summary: 'Scope' } }, (s) =>
        s
          .get('a', ok)
          .get('b', target)
          .get('c', target, { openapi: { summary: 'Route' } }),
      ),
    );
    expect(Object.values(each(document, 'summary'))).to.eql(['Scope', 'Endpoint', 'Route']);
  });

  it('adds parameters, a body and responses, with Standard Schemas in them', async () => {
    const content = { 'text/csv': { schema: z.string() } };
    const outer = {
      parameters: [
        { name: 'X-Tenant', in: 'header' },
        { name: 'id', in: 'path', description: 'Which' },
      ],
      responses: { 401: {} },
    };
    const own = {
      parameters: [{ name: 'x-tenant', in: 'header', required: true }],
      requestBody: { content },
      responses: { 201: { content } },
    };
    const { paths } = await documentOf((r) =>
      r.scope('', { openapi: outer }, (s) => s.get('a', ok).post('a/:id', ok, { openapi: own })),
    );
    const schema = { type: 'string' };
    const { parameters, requestBody, responses } = paths['/a/{id}'].post;
    expect(paths['/a'].get.parameters).to.eql([{ name: 'X-Tenant', in: 'header', schema }]);
    expect(parameters).to.eql([
      { name: 'id', in: 'path', required: true, description: 'Which', schema },
      { name: 'x-tenant', in: 'header', required: true, schema },
    ]);
    expect(requestBody).to.eql({ content: { 'text/csv': { schema } } });
    expect(responses).to.eql({
      201: { description: 'Created', content: { 'text/csv': { schema } } },
      401: {
        description: 'Unauthorized',
        content: { 'application/json': { schema: { $ref: '#/components/schemas/OrionError' } } },
      },
    });
  });

  it('joins what two routes on one path and method say', async () => {
    const query = (shape) => endpoint({ params: { query: z.object(shape) }, call: ok });
    const { paths } = await documentOf(
      (r) => {
        const old = { tags: ['A'], deprecated: true, security: [] };
        r.get('a', query({ q: z.string() }), { accept: 'csv', openapi: old });
        r.get('a', query({ q: z.string(), page: z.int() }), { openapi: { tags: ['B'] } });
      },
      { securitySchemes, security },
    );
    const { get } = paths['/a'];
    expect(get).to.deep.include({ tags: ['A', 'B'], security: [{}, ...security] });
    expect(get).not.to.have.property('deprecated');
    expect(get.parameters.map(({ required }) => required)).to.eql([true, false]);
  });

  for (const [given, complaint] of [
    [true, 'openapi must be an object or false. Got true'],
    [null, 'openapi must be an object or false. Got null'],
    [{ tag: ['a'] }, "Unknown openapi option 'tag'. Did you mean 'tags'?"],
    [{ tags: 'a' }, 'tags must be a list of strings'],
    [{ security: ['bearer'] }, 'security must be a list such as [{ bearer: [] }]'],
    [{ security: [{ bearer: 'read' }] }, 'security must be a list'],
    [{ deprecated: 'yes' }, 'deprecated must be true or false'],
    [{ operationId: 1 }, 'operationId must be a string'],
    [{ operationId: '' }, 'operationId cannot be empty'],
    [{ externalDocs: '/docs' }, 'externalDocs must be an object with a url'],
    [{ parameters: [{ name: 'a', in: 'body' }] }, 'parameters must be a list such as'],
    [{ responses: { ok: {} } }, 'A key of responses must be a status'],
    [{ responses: { 200: z.string() } }, 'Response 200 must be an object'],
    [{ responses: { 200: { schema: {} } } }, "Unknown key of a response 'schema'"],
  ]) {
    it(`is refused at start-up, also in a hidden scope: ${complaint}`, () => {
      const draw = (r) =>
        r.scope('', { openapi: false }, (s) => s.get('a', ok, { openapi: given }));
      expect(() => orion(draw)).to.throw(complaint);
    });
  }
});

describe('the options of openapi()', () => {
  const routes = orion((r) => r.get('a', ok, { openapi: { security } }));

  it('go where OpenAPI has them, as a copy', async () => {
    const info = { title: 'T', version: '2', license: { name: 'MIT' }, contact: { name: 'API' } };
    const top = { security, tags: [{ name: 'A' }], externalDocs: { url: '/guide' } };
    const servers = ['/', { url: '/v2', description: 'Next' }];
    const document = await documentOf(() => {}, { ...info, ...top, servers, securitySchemes });
    expect(document).to.eql({
      openapi: '3.1.0',
      info,
      servers: [{ url: '/' }, servers[1]],
      ...top,
      paths: {},
      components: { schemas: {}, securitySchemes },
    });
    expect(document.security).not.to.equal(security);
  });

  for (const [options, complaint] of [
    [{}, /GET \/a \(.*\) names an unknown security scheme 'bearer'. Describe it in/],
    [{ securitySchemes: { Bearer: securitySchemes.bearer } }, "Did you mean 'Bearer'?"],
    [{ securitySchemes, security: [{ key: [] }] }, 'The document names an unknown security scheme'],
    [{ securitySchemes: { 'a b': {} } }, "A security scheme's name must be of ASCII letters"],
    [{ securitySchemes: { a: { type: 'apikey' } } }, "Did you mean 'apiKey'?"],
    [{ securitySchemes: { a: { type: 'http' } } }, "'a' needs the key 'scheme'"],
    [{ licence: {} }, "Did you mean 'license'?"],
    [{ license: 'MIT' }, "license must be an object such as { name: 'MIT' }"],
    [{ tags: ['A'] }, 'tags must be a list such as'],
    [{ servers: '/' }, 'servers must be a list'],
  ]) {
    it(`are refused: ${complaint}`, () => {
      expect(() => openapi(routes, options)).to.throw(complaint);
    });
  }
});
