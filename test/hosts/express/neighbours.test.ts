import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import express5 from 'express';
import Koa from 'koa';
import bodyParser from 'koa-bodyparser';
import { endpoint, orion } from 'koa-orion';
import { fromExpress, toExpress } from 'koa-orion/express';
import { z } from 'zod';
import { defer } from '../../support/cleanup.js';
import { expressHosts, onEveryHost, says } from '../../support/hosts.js';
import { serveApp, until } from '../../support/http.js';

function newStorage() {
  const storage = new AsyncLocalStorage();
  defer(() => storage.disable());
  return storage;
}

onEveryHost('Express middleware', ({ serve }) => {
  const ways = {
    'after a promise': (als, next) => turn('b').then((store) => als.run(store, next)),
    'after a timer': (als, next) => setTimeout(() => als.run('b', next)),
    'before a promise': (als, next) => als.run('b', () => turn().then(next)),
    'before a timer': (als, next) => als.run('b', () => setTimeout(next)),
  };
  for (const [when, enter] of Object.entries(ways)) {
    it(`keeps a store that it enters ${when}`, async () => {
      const [outer, inner] = [newStorage(), newStorage()];
      const app = await serve((r) =>
        r.root(
          (ctx, next) => outer.run('a', next),
          fromExpress((req, res, next) => void enter(inner, next)),
          () => [outer.getStore(), inner.getStore()],
        ),
      );
      await app.get('/').expect(['a', 'b']);
    });
  }

  it('does not run a request in the context of another that calls it back', async () => {
    const storage = newStorage();
    const waiting = [];
    const inPairs = (req, res, next) => {
      if (waiting.push(next) === 2) for (const release of waiting) release();
    };
    const app = await serve((r) =>
      r.get(
        ':user',
        (ctx, next) => storage.run(ctx.params.user, next),
        fromExpress(inPairs),
        () => storage.getStore(),
      ),
    );
    expect(await Promise.all([app.answer('/ann'), app.answer('/bob')])).to.eql(['ann', 'bob']);
  });

  it("has Express's methods, and unwinds once it has responded", async () => {
    let unwound = false;
    const app = await serve((r) =>
      r.get(
        'x',
        (ctx, next) => next().then(() => (unwound = true)),
        fromExpress((req, res) => {
          res.status(201).cookie('a', '1').cookie('b', '2');
          res.json([req.get('X-In'), req.path, req.query.q, req.accepts('json')]);
        }),
      ),
    );
    const { headers } = await app
      .get('/x?q=1')
      .set('X-In', 'a')
      .expect(201, ['a', '/x', '1', 'json']);
    expect(headers['set-cookie']).to.eql(['a=1; Path=/', 'b=2; Path=/']);
    await until(() => unwound);
  });

  it("leaves the body to Koa's parser", async () => {
    const passes = fromExpress((req, res, next) => next());
    const app = await serve((r) => r.post('x', passes, bodyParser(), (ctx) => ctx.request.body));
    await app.post('/x').send({ a: 1 }).expect({ a: 1 });
  });
});

onEveryHost("a later patch of Express's response", ({ serve, express = express5 }) => {
  it('is seen by fromExpress', async () => {
    const app = await serve((r) => r.root(fromExpress((req, res) => res.json(1))));
    await app.get('/').expect('1');
    const { json } = express.response;
    defer(() => (express.response.json = json));
    express.response.json = function (value) {
      return json.call(this, [value]);
    };
    await app.get('/').expect('[1]');
  });
});

for (const { name, express } of expressHosts) {
  describe(`a status that is set before toExpress, on ${name}`, () => {
    const serveBehind = (status) => {
      const routes = orion((r) => {
        r.get('text', says('down')).get('empty', () => {});
        r.get('read', (ctx) => [ctx.status]);
        r.get('endpoint', endpoint({ returns: z.string(), call: says('down') }));
        r.get(
          'express',
          fromExpress((req, res) => res.send('down')),
        );
        r.get('own', (ctx) => void (ctx.status = 202));
        r.get('passed', (ctx, next) => next());
      });
      const setStatus = (req, res, next) => {
        res.status(status);
        next();
      };
      return serveApp(express().use(setStatus, toExpress(routes), (req, res) => res.send('rest')));
    };

    for (const status of [503, 404, 201]) {
      it(`is kept if it is ${status}, unless the route sets its own`, async () => {
        const app = await serveBehind(status);
        for (const path of ['/text', '/empty', '/endpoint', '/express', '/passed', '/none']) {
          expect(await app.answer(path), path).to.equal(status);
        }
        await app.get('/read').expect(status, [status]);
        await app.get('/own').expect(202);
      });
    }
  });
}

describe('fromExpress, behind middleware that does not await next()', () => {
  it('gives 404 while the Express middleware has not decided', async () => {
    const undecided = fromExpress(() => {});
    const routes = orion((r) => r.root(undecided, says('secret')));
    const app = await serveApp(new Koa().use((_, next) => void next()).use(routes));
    expect(await app.answer('/')).to.equal(404);
  });
});
