import { expect } from 'chai';
import { endpoint, renderErrors } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { guard, mark, onEveryHost, serve } from '../support/hosts.js';

const echo = ({ params }) => params;
const schemas = {
  zod: {
    path: z.object({ id: z.coerce.number().int() }),
    query: z.object({ filter: z.object({ tags: z.array(z.string()) }) }),
    json: z.object({ name: z.string(), age: z.number() }),
  },
  valibot: {
    path: v.object({ id: v.pipe(v.string(), v.transform(Number), v.integer()) }),
    query: v.object({ filter: v.object({ tags: v.array(v.string()) }) }),
    json: v.objectAsync({ name: v.string(), age: v.number() }),
  },
};

onEveryHost('endpoint', (host) => {
  const serve = (definition) =>
    host.serve((r) =>
      r.use(renderErrors()).post('x{/:id}', endpoint({ call: echo, ...definition })),
    );

  for (const [library, params] of Object.entries(schemas)) {
    it(`validates with ${library}, and reports every issue`, async () => {
      const app = await serve({ params });
      await app
        .post('/x/7?filter[tags][0]=a')
        .send({ name: 'n', age: 1, extra: 1 })
        .expect({
          path: { id: 7 },
          query: { filter: { tags: ['a'] } },
          json: { name: 'n', age: 1 },
        });
      const { body } = await app.post('/x/seven').accept('json').send({ name: 1 }).expect(400);
      expect(body.error.payload.issues.map((issue) => [issue.in, ...issue.path].join())).to.eql([
        'path,id',
        'query,filter',
        'json,name',
        'json,age',
      ]);
      for (const { message } of body.error.payload.issues) {
        expect(body.error.message).to.include(message);
      }
    });
  }

  it('picks json or form by the request’s type', async () => {
    const app = await serve({
      params: {
        json: z.object({ a: z.number() }),
        form: z.object({ a: z.object({ b: z.string() }) }),
      },
    });
    await app
      .post('/x')
      .send({ a: 1 })
      .expect({ path: {}, query: {}, json: { a: 1 } });
    await app
      .post('/x')
      .send('a[b]=c+d')
      .expect({ path: {}, query: {}, form: { a: { b: 'c d' } } });
    await app
      .post('/x')
      .type('text')
      .send('a')
      .expect(415, /must be application\/json or .*not text\/plain/);
  });

  it('takes one value for a list, and no body for an empty or optional one', async () => {
    const lists = await serve({
      params: {
        query: z.object({ tag: z.array(z.string()) }),
        json: z.object({ a: z.string().optional() }),
      },
    });
    await lists.post('/x?tag=a').expect({ path: {}, query: { tag: ['a'] }, json: {} });
    const optional = await serve({ params: { json: z.object({ a: z.string() }).optional() } });
    await optional.post('/x').expect({ path: {}, query: {} });
  });

  it('throws its declared errors', async () => {
    const app = await serve({
      errors: { ItemNotFound: 404 },
      call({ errors }) {
        throw new errors.ItemNotFound('No item 3', { id: 3 });
      },
    });
    await app
      .post('/x')
      .accept('json')
      .expect(404, {
        error: { name: 'Item Not Found', message: 'No item 3', code: 404, payload: { id: 3 } },
      });
  });

  it('runs before, which stops the call by throwing or answering', async () => {
    const app = await serve({
      status: 201,
      errors: { Locked: 423 },
      before({ params, errors, ctx }) {
        if (params.path.id === 'throw') throw new errors.Locked();
        if (params.path.id) ctx.status = Number(params.path.id);
        return 'ignored';
      },
      call: () => 'called',
    });
    await app.post('/x').expect(201, 'called');
    await app.post('/x/throw').expect(423);
    await app.post('/x/401').expect('401 Unauthorized');
    await app.post('/x/404').expect('404 Not Found');
  });
});

onEveryHost('an endpoint’s before', ({ serve }) => {
  it('stops the call with the answer that earlier middleware had given too', async () => {
    const hooks = {
      status: (ctx) => (ctx.status = 403),
      node: (ctx) => (ctx.res.statusCode = 403),
      body: (ctx) => (ctx.body = 'No'),
      silent: () => {},
    };
    const guarded = endpoint({
      before: ({ ctx }) => hooks[ctx.params.how](ctx),
      call: () => 'called',
    });
    const denyFirst = (ctx, next) => {
      Object.assign(ctx, { status: 403, body: 'No' });
      return next();
    };
    const app = await serve((r) => r.get(':how', denyFirst, guarded));
    for (const how of ['status', 'node', 'body']) await app.get(`/${how}`).expect(403, 'No');
    await app.get('/silent').expect('called');
  });
});

onEveryHost('endpoint.use', ({ serve }) => {
  const params = { json: z.object({ text: z.string() }) };
  const call = () => 'called';

  it('runs its middleware in order, after the route’s and before validation', async () => {
    const signedIn = endpoint.use(mark('a')).use(guard);
    const marked = signedIn.use(mark('b'), { call: mark('c') });
    const app = await serve((r) => {
      r.post('marked', mark('r'), marked({ params, call }));
      r.post('signed', signedIn({ params, call }));
      r.post('open', endpoint({ call }));
    });
    await app.post('/marked').type('json').send('{').expect(401);
    await app.post('/marked').auth('a', 'b').send({}).expect(400);
    const valid = (path) => app.post(path).auth('a', 'b').send({ text: '' }).expect('called');
    await valid('/marked').expect('X-Trail', 'rabc');
    await valid('/signed').expect('X-Trail', 'a');
    await app.post('/open').expect('called');
  });

  it('takes a class with call, and no other', async () => {
    class Mark {
      #mark = mark('m');
      call(ctx, next) {
        return this.#mark(ctx, next);
      }
    }
    const app = await serve((r) => r.get('x', endpoint.use(Mark)({ call })));
    await app.get('/x').expect('called').expect('X-Trail', 'm');
    expect(() => endpoint.use(class Guard {})).to.throw('Guard is a class');
  });

  it('shows its middleware the answer, and call their state', async () => {
    const wrapped = endpoint.use(async (ctx, next) => {
      ctx.state.user = 'Ann';
      await next();
      ctx.body = { status: ctx.status, data: ctx.body };
    });
    const app = await serve((r) => r.get('x', wrapped({ call: ({ ctx }) => [ctx.state.user] })));
    await app.get('/x').expect({ status: 200, data: ['Ann'] });
  });

  it('is no success where middleware stops without an answer', async () => {
    const app = await serve((r) => r.get('x', endpoint.use(() => {})({ status: 201, call })));
    await app.get('/x').expect(404);
  });
});

describe('endpoint', () => {
  it('gives a promise from call, also for a request that needs no waiting', async () => {
    const failing = endpoint({ params: { query: z.object({ n: z.int() }) }, call: echo });
    const app = await serve((r) =>
      r.get('x', (ctx, next) => failing.call(ctx, next).catch(({ status }) => `caught ${status}`)),
    );
    await app.get('/x').expect('caught 400');
    await app.get('/x?n=1').expect({ path: {}, query: { n: 1 } });
  });

  it('names a mistake in its definition', () => {
    expect(() => endpoint({ param: {}, call: echo })).to.throw("Did you mean 'params'?");
    expect(() => endpoint({ params: { body: z.any() }, call: echo })).to.throw("'body'");
    expect(() => endpoint({ params: { json: { a: z.string() } }, call: echo })).to.throw(
      'Standard Schema',
    );
    expect(() => endpoint({ errors: { Fine: 200 }, call: echo })).to.throw('400–599');
    expect(() => endpoint({ bodyLimit: 'big', call: echo })).to.throw('bodyLimit');
    expect(() => endpoint({ returns: { a: z.string() }, call: echo })).to.throw('returns must be');
    expect(() => endpoint.use('auth')).to.throw("Got 'auth'");
    expect(() => endpoint.use((_req, _res, _next) => {})).to.throw('fromExpress');
    expect(() => endpoint({})).to.throw('needs a call');
  });
});
