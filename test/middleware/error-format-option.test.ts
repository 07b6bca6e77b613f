import { expect } from 'chai';
import Koa from 'koa';
import { endpoint, file, orion, renderErrors } from 'koa-orion';
import { z } from 'zod';
import { onEveryHost, says } from '../support/hosts.js';
import { serveApp } from '../support/http.js';

const schema = z.object({ errors: z.array(z.string()) });
const errorFormat = {
  invalidStatus: 422,
  schema,
  body: (error) => ({
    errors: [error.name, ...(error.issues?.map((it) => it.path.join()) ?? [error.message])],
    notInTheSchema: true,
  }),
};
const named = (name) => ({ schema, body: () => ({ errors: [name] }) });

const show = endpoint({
  params: { path: z.object({ id: z.int() }) },
  errors: { OutOfStock: 409 },
  call({ params, errors }) {
    throw params.path.id === 1 ? new errors.OutOfStock('Sold out') : new Error('The password is 1');
  },
});

async function serveWith(...routers) {
  const errors = [];
  const koa = new Koa({ env: 'production' })
    .on('error', (it) => errors.push(it))
    .use(renderErrors());
  for (const routes of routers) koa.use(routes);
  return Object.assign(await serveApp(koa), { errors });
}

onEveryHost('errorFormat', ({ serve }) => {
  it('shapes declared errors and failed validation', async () => {
    const app = await serve((r) => r.use(renderErrors({ verbose: false })).get(':id', show), {
      errorFormat,
    });
    await app.get('/1').expect(409, { errors: ['OutOfStock', 'Sold out'] });
    await app.get('/x').expect(422, { errors: ['ValidationError', 'id'] });
  });
});

describe('errorFormat', () => {
  it('never gets the message of an unexpected error in production', async () => {
    const app = await serveWith(orion((r) => r.get(':id', show), { errorFormat }));
    await app.get('/2').expect(500, { errors: ['InternalServerError', 'Internal Server Error'] });
  });

  it("covers a 404, a 405 and a bad escape under the scope's path only", async () => {
    const app = await serveWith(
      orion((r) => r.scope('api/:v', { errorFormat }, (s) => s.get(':id', show))),
    );
    await app.get('/api/1/no/such').expect(404, { errors: ['NotFound', 'Not Found'] });
    await app.post('/api/1/1').expect(405, { errors: ['MethodNotAllowed', 'Method Not Allowed'] });
    await app.get('/api/1/%zz').expect(400).expect('Content-Type', /json/);
    await app.get('/apiary/1').expect(404, '404 Not Found');
  });

  it('is taken from the nearest route, resource, scope or router', async () => {
    const fail = (ctx) => ctx.throw(409);
    const inner = orion((r) =>
      r.get('plain', fail).scope('own', { errorFormat: named('inner') }, () => {}),
    );
    const app = await serveWith(
      orion((r) => {
        r.scope('api', { errorFormat: named('scope') }, (s) => {
          s.get('a', fail).get('b', fail, { errorFormat: named('route') });
          s.resources('posts', {
            controller: { show: fail },
            only: 'show',
            errorFormat: named('resource'),
          });
          s.mount(inner, { at: 'in' });
        });
        r.subdomain('admin', (s) => s.scope({ errorFormat: named('host') }, () => {}));
      }),
      orion((r) => r.get('later', fail), { errorFormat: named('router') }),
    );
    const expected = {
      'GET /api/a': 'scope',
      'GET /api/b': 'route',
      'PUT /api/b': 'route',
      'GET /api/none': 'scope',
      'GET /api/posts/1': 'resource',
      'GET /api/posts/1/none': 'resource',
      'GET /api/in/plain': 'scope',
      'GET /api/in/own/none': 'inner',
      'GET /later': 'router',
      'GET /none': 'router',
    };
    for (const [request, name] of Object.entries(expected)) {
      expect((await app.send(...request.split(' '))).json.errors, request).to.eql([name]);
    }
    await app
      .get('/none')
      .set('Host', 'admin.example.com')
      .expect({ errors: ['host'] });
  });

  it('leaves alone a route that is under the path but outside the scope', async () => {
    const app = await serveWith(
      orion((r) => r.scope('api', { errorFormat }, () => {}).get('api/:id', show)),
    );
    await app.get('/api/x').expect(400).expect('Content-Type', /text/);
  });

  it('is the only JSON format, while a browser still gets a page', async () => {
    const app = await serveWith(
      orion((r) => {
        r.get('problem/:id', show, { errorFormat: 'problem' });
        r.get('json/:id', show, { errorFormat: { invalidStatus: 422 } });
      }),
    );
    for (const accept of ['*/*', 'application/json', 'application/problem+json']) {
      await app
        .get('/problem/1')
        .set({ accept })
        .expect('Content-Type', /problem\+json/);
      const { body } = await app.get('/json/x').set({ accept }).expect(422);
      expect(body.error.payload.issues[0].path).to.eql(['id']);
    }
    await app.get('/problem/1').set('Accept', 'text/html,*/*;q=0.8').expect('Content-Type', /html/);
  });

  it('that fails is reported, and the client gets the built-in format', async () => {
    const app = await serveWith(
      orion((r) => r.get(':id', show), { errorFormat: { schema, body: () => ({}) } }),
    );
    const { body } = await app.get('/1').expect(409);
    expect(body.error.name).to.equal('Out Of Stock');
    expect(app.errors.map((it) => it.issues[0].in)).to.eql(['errorFormat']);
  });

  it('covers ctx.body = file() in middleware that no route reaches', async () => {
    const app = await serveWith(
      orion(() => {}, { errorFormat }),
      (ctx) => (ctx.body = file('README.md')),
    );
    await app.get('/').expect(500, { errors: ['InternalServerError', 'Internal Server Error'] });
    expect(app.errors[0].message).to.include('Return file(…) from the handler');
  });

  it('is checked at start-up', () => {
    const draw = (errorFormat) => () => orion((r) => r.get('x', says(''), { errorFormat }));
    expect(draw('jsno')).to.throw("Did you mean 'json'?");
    expect(draw({ schema })).to.throw('both a schema and a body');
    expect(draw({ invalidStatus: 200 })).to.throw('from 400 to 499');
    expect(draw({ schema: {}, body() {} })).to.throw('Standard Schema');
  });
});
