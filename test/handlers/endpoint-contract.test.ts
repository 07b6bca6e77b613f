import { type } from 'arktype';
import { expect } from 'chai';
import {
  channel,
  endpoint,
  events,
  guard,
  html,
  renderErrors,
  reply,
  ValidationError,
} from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { onEveryHost, serve } from '../support/hosts.js';
import { until } from '../support/http.js';
import { attach, connect } from '../support/sockets.js';

/** For each library, an object with one number under the given key. */
const LIBRARIES = {
  zod: (key) => z.object({ [key]: z.number() }),
  valibot: (key) => v.object({ [key]: v.number() }),
  arktype: (key) => type({ [key]: 'number' }),
};

onEveryHost('the contract of an endpoint', ({ serve }) => {
  for (const [library, objectWith] of Object.entries(LIBRARIES)) {
    const [Post, Job] = [objectWith('id'), objectWith('job')];

    it(`checks and filters each status by its own ${library} schema`, async () => {
      const results = {
        plain: { id: 1, secret: 1 },
        job: reply(202, { job: 7, id: 1 }, { Location: '/jobs/7' }),
        none: reply(204),
        away: reply(303, undefined, { Location: '/away' }),
        misfit: reply(202, { id: 1 }, { 'X-Job': 7 }),
        undeclared: reply(200, { id: 1 }),
        extra: reply(204, { secret: 1 }),
      };
      const create = endpoint({
        returns: { 201: Post, 202: Job, 204: null },
        call: async ({ ctx }) => results[ctx.params.name],
      });
      const app = await serve((r) => r.post(':name', create));
      await app.post('/plain').expect(201, { id: 1 });
      await app.post('/job').expect(202, { job: 7 }).expect('Location', '/jobs/7');
      await app.post('/none').expect(204);
      await app.post('/away').expect(303).expect('Location', '/away');
      expect((await app.post('/misfit').expect(500)).headers).not.to.have.property('x-job');
      await app.post('/undeclared').expect(500);
      await app.post('/extra').expect(500);
      expect(app.errors[1].message).to.include(
        'status 200, but its `returns` has only 201, 202, 204',
      );
    });

    it(`checks and filters the payload of an error with ${library}`, async () => {
      const fail = endpoint({
        errors: { OutOfStock: { status: 409, payload: Post } },
        call({ errors }) {
          throw new errors.OutOfStock('Sold out', { id: 1, secret: 1 });
        },
      });
      const app = await serve((r) => r.use(renderErrors({ default: 'json' })).get('x', fail));
      const error = { name: 'Out Of Stock', message: 'Sold out', code: 409, payload: { id: 1 } };
      await app.get('/x').expect(409, { error });
    });

    it(`checks and filters each event with ${library}`, async () => {
      const items = [
        { retry: 5 },
        { id: 1, data: { id: 1, secret: 1 } },
        { event: 'b', data: { id: 2 } },
      ];
      const app = await serve((r) =>
        r.get('x', endpoint({ emits: Post, call: () => events(items) })),
      );
      const { text } = await app.send('GET', '/x');
      expect(text).to.equal(
        ':\n\nretry: 5\n\nid: 1\ndata: {"id":1}\n\nevent: b\ndata: {"id":2}\n\n',
      );
    });
  }

  it('shows a form again through onInvalid, with what was typed', async () => {
    const create = endpoint({
      params: { form: z.object({ title: z.string().min(3), age: z.int() }) },
      returns: z.object({ title: z.string() }),
      call: ({ params }) => params.form,
      onInvalid({ ctx, issues, values, error }) {
        if (ctx.query.usual) throw error;
        if (ctx.query.away) return ctx.redirect('/new');
        return html`${values.form.title}|${values.form.age}|${issues.map((it) => it.path[0])}`;
      },
    });
    const app = await serve((r) => r.post('x', create));
    const post = (body, path = '/x') => app.post(path).type('form').send(body);
    await post('title=<b&age=007').expect(422, '&lt;b|007|title').expect('Content-Type', /html/);
    await app.post('/x').expect(422, '||titleage');
    await post('title=a', '/x?away=1').expect(302);
    await post('title=a', '/x?usual=1').expect(400);
    await post('title[toString]=a&age[0][b]=1').expect(422, '||titleage');
    await post('title=abc&age=1').expect(200, { title: 'abc' });
    await app.post('/x').send({ title: 'abc' }).expect(415);
  });

  it('reads cookies, with defaults', async () => {
    const cookies = z.object({ theme: z.enum(['light', 'dark']).default('light') });
    const app = await serve((r) =>
      r.get('x', endpoint({ params: { cookies }, call: ({ params }) => params.cookies })),
    );
    await app.get('/x').expect({ theme: 'light' });
    await app.get('/x').set('Cookie', '_ga=1; theme=dark').expect({ theme: 'dark' });
    await app.get('/x').set('Cookie', 'theme=pink').expect(400);
  });

  it('reads cookies that are quoted, escaped or in UTF-8', async () => {
    const cookies = z.object({ name: z.string() });
    const app = await serve((r) =>
      r.get('x', endpoint({ params: { cookies }, call: ({ params }) => params.cookies })),
    );
    for (const sent of ['"Zo%C3%AB"', Buffer.from('Zoë').toString('latin1'), 'Zoë']) {
      await app.get('/x').set('Cookie', `name=${sent}`).expect({ name: 'Zoë' });
    }
    await app.get('/x').set('Cookie', 'name=100%').expect({ name: '100%' });
  });

  it('sends a reply from any handler', async () => {
    const app = await serve((r) => {
      r.get('json', () => reply(201, { id: 1 }, { 'X-Count': 1, 'X-None': undefined }));
      r.get('text', () => reply(202, '<b>')).get('zero', () => reply(200, 0));
      r.get('empty', () => reply(201));
      r.get('cookies', (ctx) => {
        ctx.set('Set-Cookie', 'a=1');
        return reply(200, 'ok', { 'set-cookie': ['b=2'] });
      });
    });
    await app.get('/json').expect(201, { id: 1 }).expect('X-Count', '1');
    await app.get('/text').expect(202, '<b>').expect('Content-Type', /plain/);
    await app.get('/zero').expect(200, '0');
    await app.get('/empty').expect(201, '');
    expect((await app.send('GET', '/cookies')).headers['set-cookie']).to.eql(['a=1', 'b=2']);
  });
});

describe('the contract of an endpoint', () => {
  const N = z.object({ n: z.int() });
  const call = () => {};

  it('runs the call of an object that wraps it', async () => {
    const inner = endpoint({ call: () => 'secret' });
    const wrapper = {
      ...inner,
      call: (ctx, next) => (ctx.query.key ? inner.call(ctx, next) : ctx.throw(401)),
    };
    const app = await serve((r) => r.get('x', wrapper));
    await app.get('/x').expect(401);
    await app.get('/x?key=1').expect(200, 'secret');
  });

  it('uses its own status where earlier middleware has set an undeclared one', async () => {
    const assumeOk = (ctx, next) => {
      ctx.status = 200;
      return next();
    };
    const create = endpoint({ returns: { 201: N }, call: () => ({ n: 1 }) });
    const app = await serve((r) => r.get('x', assumeOk, create));
    await app.get('/x').expect(201, { n: 1 });
  });

  it('keeps the outer error format where its route sets only invalidStatus', async () => {
    const list = endpoint({ params: { query: N }, call });
    const app = await serve(
      (r) => r.use(renderErrors()).get('x', list, { errorFormat: { invalidStatus: 422 } }),
      { errorFormat: { schema: N, body: ({ status }) => ({ n: status }) } },
    );
    await app.get('/x').expect(422, { n: 422 });
  });

  it('is checked when it is declared', () => {
    expect(() => endpoint({ call, returns: { 201: N, ok: N } })).to.throw("Got 'ok'");
    expect(() => endpoint({ call, returns: { 201: undefined } })).to.throw('returns[201] must be');
    expect(() => endpoint({ call, returns: { id: z.int() } })).to.throw(
      'must be a Standard Schema',
    );
    expect(() => endpoint({ call, returns: { 201: N }, status: 200 })).to.throw('has only 201');
    expect(() => endpoint({ call, returns: N, emits: N })).to.throw('not both');
    expect(() => endpoint({ call, errors: { A: { status: 409, paylod: N } } })).to.throw(
      "'payload'?",
    );
    expect(() => endpoint({ call, onInvalid: true })).to.throw('must be a function');
    expect(() => channel({ onInvalid: call })).to.throw('needs a receives schema');
    expect(() => reply(99)).to.throw('from 200 to 599');
  });

  it("throws a ValidationError, and leaves a guard's out of onInvalid", async () => {
    const paged = guard({ params: { query: N }, call });
    const app = await serve((r) =>
      r.get('x', endpoint.use(paged)({ call, onInvalid: () => 'again' })),
    );
    await app.get('/x?n=a').expect(400);
    expect(app.errors[0]).to.be.instanceOf(ValidationError);
    expect(app.errors[0].issues[0]).to.deep.include({ in: 'query', path: ['n'] });
  });

  it('runs an async zod refinement once, and survives its rejection', async () => {
    let calls = 0;
    const query = z.object({
      n: z.int().refine(async (n) => {
        calls++;
        if (n === 0) throw new Error('The database is down');
        return n === 1;
      }),
    });
    const app = await serve((r) => r.get('x', endpoint({ params: { query }, call: () => 'ok' })));
    expect([
      await app.answer('/x?n=0'),
      await app.answer('/x?n=1'),
      await app.answer('/x?n=2'),
    ]).to.eql([500, 'ok', 400]);
    expect(calls).to.equal(3);
  });

  it('gives a schema only the cookies that it names', async () => {
    for (const cookies of [z.strictObject({ n: z.int() }), type({ n: 'number' })]) {
      const app = await serve((r) =>
        r.get('x', endpoint({ params: { cookies }, call: ({ params }) => params.cookies })),
      );
      await app.get('/x').set('Cookie', '_ga=1; n=2').expect(200, { n: 2 });
    }
  });

  it('reports a payload that does not fit, in place of the error', async () => {
    const fail = endpoint({
      errors: { Taken: { status: 409, payload: N } },
      call({ errors }) {
        throw new errors.Taken('Taken', { n: 'secret' });
      },
    });
    const app = await serve((r) => r.get('x', fail));
    await app.get('/x').expect(500);
    expect(app.errors[0].message).to.include('payload.n');
  });

  it('ends the stream and its source at an event that does not fit', async () => {
    let ended = false;
    async function* source() {
      try {
        yield { data: { n: 'secret' } };
        yield { data: { n: 2 } };
      } finally {
        ended = true;
      }
    }
    const app = await serve((r) => r.get('x', endpoint({ emits: N, call: () => events(source) })));
    const text = await app.send('GET', '/x').then(
      (it) => it.text,
      () => '',
    );
    await until(() => ended && app.errors.length > 0);
    expect(text).not.to.include('data');
    expect(app.errors[0].message).to.include('emits.n');
  });

  it('lets nothing but events() out under emits, and quotes a string', async () => {
    const app = await serve((r) => {
      r.get('text', endpoint({ emits: z.string(), call: () => events(['a\nb']) }));
      r.get('done', endpoint({ emits: N, call: () => reply(204) }));
      r.get('json', endpoint({ emits: N, call: () => ({ secret: 1 }) }));
      r.get('body', endpoint({ emits: N, call: ({ ctx }) => void (ctx.body = 'secret') }));
    });
    expect(await app.answer('/text')).to.equal(':\n\ndata: "a\\nb"\n\n');
    expect(await app.answer('/done')).to.equal(204);
    expect(await app.answer('/json')).to.equal(500);
    expect(await app.answer('/body')).to.equal(500);
  });
});

describe('the messages of a channel', () => {
  async function open(definition) {
    const app = await serve((r) => r.ws('x', channel(definition)));
    attach(app.routes, app.server);
    return { app, ...(await connect(app.port, '/x')) };
  }

  for (const [library, objectWith] of Object.entries(LIBRARIES)) {
    it(`are checked both ways with ${library}, and an invalid one closes with 1007`, async () => {
      const { socket, messages, closed } = await open({
        receives: objectWith('n'),
        sends: objectWith('double'),
        onMessage: ({ send }, { n }) => send({ double: n * 2, secret: 1 }),
      });
      for (const message of ['{"n":1}', Buffer.from('{"n":2}'), '{"n":"3"}', '{"n":4}']) {
        socket.send(message);
      }
      const [code, reason] = await closed;
      expect([code, messages]).to.eql([1007, ['{"double":2}', '{"double":4}']]);
      expect(reason).to.include('message.n');
    });
  }

  it('go to onInvalid when they are wrong or not JSON', async () => {
    const { socket, received } = await open({
      receives: z.object({ n: z.int() }),
      onInvalid: ({ send, issues }, text) => send([text, issues[0].path]),
      onMessage: ({ send }, message) => send(message),
    });
    for (const message of ['{', '{}', '{"n":1}']) socket.send(message);
    expect((await received(3)).map((it) => JSON.parse(it))).to.eql([
      ['{', []],
      ['{}', ['n']],
      { n: 1 },
    ]);
  });

  it('close with 1011 when one that is sent from a timer does not fit', async () => {
    const { app, closed, messages } = await open({
      sends: z.int(),
      onOpen: ({ send }) => void setImmediate(() => send('secret')),
    });
    expect([(await closed)[0], messages]).to.eql([1011, []]);
    expect(app.errors[0].message).to.include('sends');
  });

  it('keep their order under an async schema', async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const sends = z.int().refine(async (n) => {
      if (n === 1) await released;
      else setImmediate(release);
      return true;
    });
    const { received } = await open({
      sends,
      onOpen: ({ send }) => [1, 2].forEach((n) => send(n)),
    });
    expect(await received(2)).to.eql(['1', '2']);
  });
});
