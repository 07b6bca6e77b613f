import { type } from 'arktype';
import { expect } from 'chai';
import tokens from 'jsonwebtoken';
import Koa from 'koa';
import jwt from 'koa-jwt';
import { channel, endpoint, guard, orion, renderErrors, reply } from 'koa-orion';
import Router12 from 'koa-router12';
import Router13 from 'koa-router13';
import * as v from 'valibot';
import { z } from 'zod';
import { scratchFolder } from '../support/cleanup.js';
import { onEveryHost, says, serve } from '../support/hosts.js';
import { serveApp } from '../support/http.js';
import { attach, connect } from '../support/sockets.js';

const security = { bearer: { type: 'http', scheme: 'bearer' } };
const ANN = { authorization: 'Bearer ann' };

const signedIn = guard({
  name: 'signedIn',
  security,
  errors: { NotSignedIn: 401 },
  async call({ ctx, errors }) {
    if (ctx.get('Authorization') !== ANN.authorization) throw new errors.NotSignedIn();
    return { user: 'ann' };
  },
});
const withPost = guard({
  name: 'withPost',
  needs: signedIn,
  params: { path: z.object({ postId: z.int() }) },
  errors: { PostNotFound: 404 },
  call({ params, ctx, errors }) {
    if (params.path.postId !== 7) throw new errors.PostNotFound();
    return { post: `${ctx.state.user}/${params.path.postId}` };
  },
});
const state = (ctx) => `${ctx.state.user} ${ctx.state.post}`;

onEveryHost('a guard', ({ serve }) => {
  it('adds to the state, or refuses before the body is read', async () => {
    const update = endpoint.use(signedIn).use(withPost)({
      params: { json: z.object({ title: z.string() }) },
      call: ({ ctx }) => state(ctx),
    });
    const app = await serve((r) => r.put('posts/:postId', update));
    await app.put('/posts/7').type('json').send('{broken').expect(401);
    await app.put('/posts/x').set(ANN).send({ title: 'Hi' }).expect(400);
    await app.put('/posts/8').set(ANN).type('json').send('{broken').expect(404);
    await app.put('/posts/7').set(ANN).send({ title: 'Hi' }).expect(200, 'ann ann/7');
  });

  it('runs in the order written, and once where it is attached twice', async () => {
    const ran = [];
    const [a, b] = ['a', 'b'].map((name) => guard({ name, call: () => void ran.push(name) }));
    const app = await serve((r) =>
      r.use(a).get('x', b, a, endpoint.use(b, a)({ call: says('ok') })),
    );
    await app.get('/x').expect(200);
    await app.get('/x').expect(200);
    expect(ran).to.eql(['a', 'b', 'a', 'b']);
    expect(app.routes.table[0].middleware).to.eql(['a', 'b']);
  });

  it('covers files, redirects and mounts through their middleware option', async () => {
    const app = await serve((r) => {
      r.static('files', { dir: 'docs', middleware: signedIn });
      r.redirect('old', '/new', { middleware: [signedIn] });
      r.mount(state, { at: 'in', middleware: signedIn });
    });
    for (const path of ['/files/errors.md', '/old', '/in/x']) await app.get(path).expect(401);
    await app.get('/files/errors.md').set(ANN).expect(200);
    await app.get('/old').set(ANN).expect(301);
  });

  for (const [library, object, number] of [
    ['zod', z.object, z.number()],
    ['arktype', type, 'number'],
  ]) {
    it(`reads the query, headers and cookies with ${library}`, async () => {
      const n = object({ n: number });
      const sum = guard({
        params: { query: n, headers: n, cookies: n },
        call: ({ params }) => ({ sum: params.query.n + params.headers.n + params.cookies.n }),
      });
      const app = await serve((r) => r.get('x', sum, (ctx) => `${ctx.state.sum}`));
      await app.get('/x?n=1').set({ n: '2', cookie: 'other=a; n=4' }).expect(200, '7');
      await app.get('/x?n=1').set({ n: '2' }).expect(400);
    });
  }
});

describe('a guard', () => {
  it('reads cookies with valibot, decoded', async () => {
    const named = guard({
      params: { cookies: v.object({ name: v.string() }) },
      call: ({ params }) => params.cookies,
    });
    const app = await serve((r) => r.get('x', named, (ctx) => ctx.state.name));
    await app.get('/x').set('cookie', 'a=%zz; name=Zo%C3%AB; name=later').expect(200, 'Zoë');
  });

  it('loads a record once for the members of a resource and what is nested in them', async () => {
    const controller = { index: state, show: state };
    const only = ['index', 'show'];
    const app = await serve((r) => {
      r.resources(
        'posts',
        { controller, only, middleware: signedIn, memberMiddleware: withPost },
        (post) => {
          post.get('search', state, { on: 'collection' });
          post.resources('comments', { controller, only });
        },
      );
    });
    const answers = {
      '/posts': 'ann undefined',
      '/posts/search': 'ann undefined',
      '/posts/7': 'ann ann/7',
      '/posts/7/comments/1': 'ann ann/7',
      '/posts/8/comments': 404,
    };
    for (const [path, answer] of Object.entries(answers)) {
      expect(await app.answer(path, ANN), path).to.equal(answer);
      expect(await app.answer(path), path).to.equal(401);
    }
  });

  it("works in Koa's own use, where a missing earlier guard is an error", async () => {
    const app = await serveApp(new Koa().use(signedIn).use((ctx) => (ctx.body = ctx.state.user)));
    await app.get('/').expect(401);
    await app.get('/').set(ANN).expect(200, 'ann');
    const errors = [];
    const wrong = await serveApp(
      new Koa().on('error', (it) => errors.push(it.message)).use(withPost),
    );
    await wrong.get('/').expect(500);
    expect(errors).to.eql(["The guard 'withPost' needs 'signedIn'. Put that guard before it."]);
  });

  it('decides again for the route of a later router, which has other params', async () => {
    const first = orion((r) => r.get(':postId/:other', signedIn, withPost, (_, next) => next()));
    const second = orion((r) => r.get(':other/:postId', signedIn, withPost, state));
    const app = await serveApp(new Koa().use(first).use(second));
    await app.get('/7/8').set(ANN).expect(404);
    await app.get('/7/7').set(ANN).expect(200);
  });

  for (const [version, Router] of Object.entries({ 12: Router12, 13: Router13 })) {
    it(`decides again where @koa/router ${version} changes the params in place`, async () => {
      const inner = new Router().get('/:postId', withPost, (ctx) => (ctx.body = state(ctx)));
      const app = await serve((r) =>
        r.mount(inner.routes(), { at: ':postId', middleware: [signedIn, withPost] }),
      );
      await app.get('/7/8').set(ANN).expect(404);
      await app.get('/7/7').set(ANN).expect(200, 'ann ann/7');
    });
  }

  it("is never given another resource's id as memberMiddleware", () => {
    const options = { controller: { index: state, show: state }, only: ['index', 'show'] };
    const member = { memberMiddleware: signedIn };
    const draw = (parent, child) => () =>
      orion((r) =>
        r.resources('posts', { ...options, idParam: 'id', ...parent }, (post) =>
          post.resources('comments', { ...options, idParam: 'id', shallow: true, ...child }),
        ),
      );
    expect(draw(member, {})).to.throw('Choose another idParam');
    expect(draw({}, member)).to.throw('Choose another idParam');
    expect(draw({}, {})).not.to.throw();
    expect(draw(member, { ...member, idParam: 'commentId' })).not.to.throw();
  });

  it('describes existing middleware, such as koa-jwt', async () => {
    const secret = 'secret';
    const withJwt = guard({
      use: jwt({ secret }),
      security,
      errors: { Unauthorized: 401 },
      call: ({ ctx }) => ({ name: ctx.state.user.name }),
    });
    const app = await serve((r) => r.get('me', withJwt, (ctx) => ctx.state.name), {
      requireGuards: true,
    });
    await app.get('/me').expect(401);
    await app
      .get('/me')
      .auth(tokens.sign({ name: 'Ann' }, secret), { type: 'bearer' })
      .expect('Ann');
  });

  it('gets the path and the query as text where it has no schemas', async () => {
    const both = guard({ call: ({ params }) => ({ both: params.path.id + params.query.q }) });
    const app = await serve((r) => r.get(':id', both, (ctx) => ctx.state.both));
    await app.get('/1?q=2').expect(200, '12');
  });

  it('stops the request by redirecting it', async () => {
    const toLogin = guard({ call: ({ ctx }) => ctx.redirect('/login') });
    const app = await serve((r) => r.get('x', toLogin, says('secret')));
    await app.get('/x').expect(302).expect('Location', '/login');
  });

  it('never takes a result that is not state for permission', async () => {
    for (const result of [
      false,
      true,
      null,
      0,
      'no',
      reply(401),
      new Response('no'),
      new Error('no'),
    ]) {
      const app = await serve((r) => r.get('x', guard({ call: () => result }), says('secret')));
      await app.get('/x').expect(500);
      expect(app.errors[0].message).to.include('must return an object such as { user }');
    }
  });

  it('refuses a socket before the handshake', async () => {
    const app = await serve(
      (r) => {
        r.use(renderErrors());
        r.ws('a', signedIn, (socket, ctx) => socket.send(`"${ctx.state.user}"`));
        r.ws('b', channel.use(signedIn)({ onOpen: ({ send, ctx }) => send(ctx.state.user) }));
      },
      { requireGuards: true },
    );
    attach(app.routes, app.server);
    for (const path of ['/a', '/b']) {
      expect((await connect(app.port, path)).status).to.equal(401);
      expect(await (await connect(app.port, path, { headers: ANN })).received(1)).to.eql(['"ann"']);
    }
  });

  it('is checked when it is declared', () => {
    const call = () => {};
    expect(() => guard({})).to.throw('needs a call function');
    expect(() => guard({ call, secruity: security })).to.throw("Did you mean 'security'?");
    expect(() => guard({ call, security: {} })).to.throw('security needs a scheme');
    expect(() => guard({ call, security: { key: { type: 'apiKey' } } })).to.throw(
      "needs the key 'name'",
    );
    expect(() => guard({ security, params: {} })).to.throw('must check it');
    expect(() => guard({ call, params: { json: z.object({}) } })).to.throw("part of params 'json'");
    expect(() => guard({ call, needs: call })).to.throw('must be a guard');
  });

  it('is checked against its route at start-up', () => {
    expect(() => orion((r) => r.get(':postId', withPost, signedIn, state))).to.throw(
      /get\(':postId'\) at .*guards.test.ts:\d+: The guard 'withPost' needs 'signedIn'/,
    );
    const warnings = [];
    orion((r) => r.get(':postid', signedIn, withPost, state), {
      onWarning: (it) => warnings.push(it.message),
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/the guard 'withPost' requires.*Did you mean 'postid'/);
  });
});

describe('requireGuards', () => {
  const options = { requireGuards: true, keys: 'k'.repeat(32) };

  it('lists each open route with its source line', () => {
    const loads = guard({ call: () => ({ post: 1 }) });
    const maybe = guard({ security, optional: true, call() {} });
    const draw = (r) => {
      r.get('closed', signedIn, state);
      r.get('loads', loads, state);
      r.get('maybe', maybe, state);
      r.get('late', state, signedIn);
      r.ws('socket', () => {});
      r.redirect('old', '/new');
      r.static('files', { dir: scratchFolder() });
      r.mount(state, { at: 'in' });
      r.scope({ public: true }, (s) => s.get('open', state).get('not', state, { public: false }));
    };
    let message;
    try {
      orion(draw, options);
    } catch (error) {
      ({ message } = error);
    }
    const paths = [...message.matchAll(/^ {2}\w+ \/(\w+).* \(.*guards.test.ts:\d+\)$/gm)];
    expect(paths.map(([, path]) => path)).to.eql([
      'loads',
      'maybe',
      'late',
      'socket',
      'old',
      'files',
      'in',
      'not',
    ]);
  });

  it('accepts guards, signed routes and public ones, whose guards still run', async () => {
    const app = await serve((r) => {
      r.get('a', endpoint.use(signedIn)({ call: says('a') }));
      r.get('b', state, { signed: true, helper: 'b' });
      r.resources('posts', { controller: { index: state }, only: 'index', public: true });
      r.static('files', { dir: 'docs', public: true }).redirect('old', '/a', { public: true });
      r.mount(state, { at: 'in', public: true }).get('both', signedIn, state, { public: true });
    }, options);
    await app.get('/posts').expect(200);
    await app.get('/both').expect(401);
  });

  it('takes only true or false, as does public', () => {
    expect(() => orion(() => {}, { requireGuards: 'false' })).to.throw('true or false');
    expect(() => orion((r) => r.get('a', state, { public: 'false' }))).to.throw('true or false');
  });
});
