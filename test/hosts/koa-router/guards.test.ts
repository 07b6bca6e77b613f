import KoaRouter from '@koa/router';
import { expect } from 'chai';
import fc from 'fast-check';
import Koa from 'koa';
import { orion } from 'koa-orion';
import Router from 'koa-orion/router';
import { mark, says } from '../../support/hosts.js';
import { serveApp } from '../../support/http.js';
import { node } from '../../support/processes.js';

const seed = Number(process.env.SEED ?? 2026);
const deny = (ctx) => ctx.throw(403);
const secret = (ctx) => void (ctx.body = 'secret');
const serveRouter = (router) => serveApp(new Koa().on('error', () => {}).use(router.routes()));

describe('a guard in koa-orion/router', () => {
  /** Each guards `/AREA/x`. `outer` and `inner` make routers, each with its own options. */
  const GUARDED = {
    'a prefix': ({ outer, area }) => outer({ prefix: area }).use(deny).get('/x', secret),
    'a late prefix': ({ outer, area }) => outer().use(deny).get('/x', secret).prefix(area),
    'a second prefix': ({ outer, area }) =>
      outer({ prefix: '/old' }).use(deny).get('/x', secret).prefix(area),
    'a second prefix, after one with a param': ({ outer, inner, area }) =>
      outer().prefix('/:old').use(inner().use(deny).get('/x', secret).routes()).prefix(area),
    'a prefix that ends in a slash': ({ outer, area }) =>
      outer({ prefix: `${area}/` })
        .use(deny)
        .get('x', secret),
    'an optional prefix': ({ outer, area }) =>
      outer({ prefix: `{/v1}${area}` })
        .use(deny)
        .get('/x', secret),
    'a path': ({ outer, area }) => outer().use(area, deny).get(`${area}/x`, secret),
    'a RegExp': ({ outer, area }) => outer().use(/\/x$/, deny).get(`${area}/x`, secret),
    'a value of a param': ({ outer, area }) =>
      outer()
        .use(`${area}/x`, deny)
        .get(`${area}/:name`, (ctx) => ctx.params.name === 'x' && secret(ctx)),
    'a child': ({ outer, inner, area }) =>
      outer().use(area, inner().use(deny).get('/x', secret).routes()),
    'a child with a prefix': ({ outer, inner, area }) =>
      outer().use(inner({ prefix: area }).use(deny).get('/x', secret).routes()),
    'a grandchild': ({ outer, inner, area }) =>
      outer().use(area, inner().use(deny).use('/x', outer().get('/', secret).routes()).routes()),
    'a parent': ({ outer, inner, area }) =>
      outer({ prefix: area }).use(deny).use(inner().get('/x', secret).routes()),
    'a path in a parent': ({ outer, inner, area }) =>
      outer().use(area, deny, inner().get('/x', secret).routes()),
    'a parent of Orion': ({ outer, area, rules }) =>
      outer({ prefix: area })
        .use(deny)
        .use(orion((r) => r.get('x', secret), rules)),
  };

  const escape = (char) => Buffer.from(char).toString('hex').replace(/../g, '%$&');
  const swapCase = (char) =>
    char === char.toLowerCase() ? char.toUpperCase() : char.toLowerCase();
  const edit = fc.oneof(
    { weight: 3, arbitrary: fc.constant(swapCase) },
    fc.constantFrom(escape, (char) => (char === '/' ? '//' : char)),
  );
  const request = fc.record({
    method: fc.constantFrom('GET', 'GET', 'HEAD'),
    edits: fc.array(fc.tuple(fc.nat(), edit), { maxLength: 2 }),
    tail: fc.constantFrom('', '', '', '/', '//', '.json', '?a', '#a'),
  });
  const rules = fc.record({ sensitive: fc.boolean(), strict: fc.boolean() });
  const table = fc.record({
    kind: fc.constantFrom(...Object.keys(GUARDED)),
    area: fc.constantFrom('/admin', '/Admin/v1.0', '/$db', '/caf%C3%A9', '/:org/admin'),
    outerRules: rules,
    innerRules: rules,
    Inner: fc.constantFrom(Router, KoaRouter),
    isIndexed: fc.boolean(),
  });

  /** Gives a request that reached the secret, for each table that has one. */
  async function leaksOf(Outer) {
    let current;
    const app = await serveApp(new Koa().on('error', () => {}).use((...args) => current(...args)));
    const leaks = [];
    const samples = fc.tuple(table, fc.array(request, { minLength: 8, maxLength: 8 }));
    for (const [settings, requests] of fc.sample(samples, { seed, numRuns: 200 })) {
      const { kind, area, outerRules, innerRules, Inner, isIndexed } = settings;
      // In a strict router, a child's `/` is another path than `/x`.
      const strict = outerRules.strict && kind !== 'a grandchild';
      const outer = (options) => new Outer({ ...outerRules, strict, ...options });
      const inner = (options) => new Inner({ ...innerRules, ...options });
      // @koa/router throws for this one.
      if (Outer !== Router && kind === 'a second prefix') continue;
      const router = GUARDED[kind]({ outer, inner, area, rules: innerRules });
      if (isIndexed) for (let n = 0; n < 30; n++) router.get(`/filler/${n}`, deny);
      current = router.routes();
      const plain = `${area.replace(':org', 'acme')}/x`;
      if (Outer === Router) expect(await app.answer(plain), `${kind}: ${plain}`).to.equal(403);
      for (const { method, edits, tail } of requests) {
        const chars = [...plain];
        for (const [at, change] of edits) {
          const place = 1 + (at % (chars.length - 1));
          chars[place] = change(plain[place]);
        }
        const path = chars.join('') + tail;
        if ((await app.send(method, path)).status !== 200) continue;
        leaks.push(`${kind}: ${method} ${path} ${JSON.stringify([outerRules, innerRules])}`);
        break;
      }
    }
    return leaks;
  }

  it('holds for every spelling that reaches its routes', async () => {
    expect(await leaksOf(Router)).to.eql([]);
  }).timeout(60_000);

  it('is tested with requests that do bypass it in @koa/router', async () => {
    expect(await leaksOf(KoaRouter)).to.have.length.above(20);
  }).timeout(60_000);

  it('runs once, in its place, with its params', async () => {
    const child = new Router().get('/users', mark('c'), secret);
    const router = new Router({ sensitive: true })
      .use(mark('a'))
      .use('/admin/:org', (ctx, next) => mark(ctx.params.org)(ctx, next))
      .use('/admin/:team', child.routes());
    const app = await serveRouter(router);
    await app.get('/ADMIN/B/users').expect(200).expect('X-Trail', 'aBc');
  });

  it('runs once in front of Orion’s routes, whichever way it is found', async () => {
    const routes = orion((r) => r.get(':name', says('page')));
    const app = await serveRouter(new Router().use("/it's", mark('g')).use(routes));
    await app.get('/it%27s').expect(200).expect('X-Trail', 'g');
  });

  it('runs for an escape in lower case, where letter case matters', async () => {
    const router = new Router({ sensitive: true }).use('/caf%C3%A9', deny).get('/:name', secret);
    expect(await (await serveRouter(router)).answer('/caf%c3%a9')).to.equal(403);
  });

  it('does not run for the routes of another path', async () => {
    const router = new Router({ sensitive: true })
      .use('/admin', new Router({ sensitive: true }).use(deny).get('/users', secret).routes())
      .get(['/ADMIN/users', '/administrators'], (ctx) => void (ctx.body = 'open'));
    const app = await serveRouter(router);
    expect(await app.answer('/ADMIN/users')).to.equal('open');
    expect(await app.answer('/administrators')).to.equal('open');
    expect(await app.answer('/admin/nothing')).to.equal(404);
  });

  it('does not spread from a child at the root to its parent’s routes', async () => {
    const child = new Router().use(deny).get('/', secret);
    const app = await serveRouter(new Router().use('/', child.routes()).get('/open', secret));
    expect([await app.answer('/'), await app.answer('/open')]).to.eql([403, 'secret']);
  });
});

describe("use('/', middleware) in koa-orion/router", () => {
  // Each in a process of its own, because the warning is given once.
  const stderrOf = async (code) =>
    (await node(['-e', `const Router = require('koa-orion/router'); const f = () => {}; ${code}`]))
      .stderr;

  it('warns once, and says what to write', async () => {
    const stderr = await stderrOf("new Router().use(['/a', '/'], f); new Router().use('/', f);");
    expect(stderr.match(/OrionWarning/g)).to.have.length(1);
    expect(stderr).to.include('write router.use(middleware)');
  });

  it('also warns of a longer path that ends in a slash', async () => {
    const stderr = await stderrOf("new Router().use('/admin/', f).use('/admin/', f);");
    expect(stderr.match(/OrionWarning/g)).to.have.length(1);
    expect(stderr).to.include("write router.use('/admin', middleware)");
  });

  it('does not warn of a nested router, or of another path', async () => {
    const code = "new Router().use('/', new Router().routes()).use('/a', f).use(f);";
    expect(await stderrOf(code)).to.equal('');
  });

  it('covers only the root, as in version 15', async () => {
    const app = await serveRouter(new Router().use('/', deny).get(['/', '/a'], secret));
    expect([await app.answer('/'), await app.answer('/a')]).to.eql([403, 'secret']);
  });
});
