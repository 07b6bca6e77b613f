import KoaRouter from '@koa/router';
import { expect } from 'chai';
import fc from 'fast-check';
import Koa from 'koa';
import Router from 'koa-orion/router';
import { raw, serveApp } from '../../support/http.js';

const seed = Number(process.env.SEED ?? 2026);
const words = (text) => fc.constantFrom(...text.split(' '));
const joined = (part, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(''));

// σ and ς are one letter to a RegExp and two to toLowerCase; the Kelvin sign and k are the reverse.
const piece = fc.oneof(
  { weight: 4, arbitrary: words('/a /b /A /:id /:name') },
  words(
    '/ /a.b /k /σ /é /%C3%A9 /%c3%a9 /% /:x-:y /a:x /*rest {/:id} {/a} {.:ext} {/*rest} /a\\:b',
  ),
);
const pattern = fc.oneof({ weight: 15, arbitrary: joined(piece, 3) }, words('a *all {*all} :id/a'));
const regexp = fc.constantFrom(/^\/a\/(\w+)$/, /b/, /^\/a|\/b$/i, /^\/a(?:\/|$)/, /^(?:\/a)$/m);
const path = fc.oneof({ weight: 8, arbitrary: pattern }, regexp, fc.tuple(pattern, pattern));
const prefix = words('/a /b/ /A/b /:org /a.b /a/a.b /a{/b} /é /');
const url = joined(
  fc.oneof(
    { weight: 4, arbitrary: words('/a /b /A /7') },
    words('/ /a.b /axb /a/b /K /\u212a /ς /Σ /İ /é /É /%C3%A9 /%c3%a9 /% /1-2 .json /a:b a'),
  ),
  4,
);
const method = words('GET GET POST HEAD OPTIONS PUT PURGE');
const rules = { sensitive: fc.boolean(), strict: fc.boolean() };
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const options = some({
  ...rules,
  prefix,
  exclusive: fc.constantFrom(false, true, 'specificity'),
  host: fc.constantFrom(undefined, 'a.test', /^[ab]\./, ['a.test', 'b.test']),
});

const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const declaration = fc.oneof(
  { weight: 6, arbitrary: step('route', words('get get post all'), path, fc.boolean()) },
  step('register', pattern, some({ ...rules, end: fc.boolean() })),
  step('use', fc.option(path)),
  step('param', words('id name org')),
);
const nest = step('nest', fc.option(prefix), options, fc.array(declaration, { maxLength: 4 }));
const edit = fc.oneof(
  step('prefix', prefix),
  step('setPrefix', fc.nat(), prefix),
  step('path', fc.nat(), pattern),
  ...['regexp', 'swap', 'splice'].map((name) => step(name, fc.nat(), fc.nat())),
  ...['match', 'methods', 'replace'].map((name) => step(name, fc.nat())),
  step('sort'),
);
const request = step('request', method, url, words('a.test a.test b.test'));
const script = fc.array(fc.oneof(declaration, nest, edit, { weight: 4, arbitrary: request }), {
  minLength: 40,
  maxLength: 60,
});

/** A router with enough layers to be indexed, and a way to take it through a script. */
function subject(Class, routerOptions) {
  let count = 0;
  const handler = (goesOn = true, id = count++) => {
    const run = (ctx, next) => {
      ctx.state.trail.push([id, ctx.params, ctx.captures, String(ctx._matchedRoute)]);
      return goesOn ? next() : (ctx.body = 'done');
    };
    return Object.assign(run, { id });
  };
  const at = ({ stack }, n) => stack.at(-1 - (n % stack.length));
  const STEPS = {
    route: (it, verb, path, goesOn) => it[verb](path, handler(goesOn)),
    register: (it, path, options) => it.register(path, ['GET'], handler(), options),
    use: (it, path) => (path === null ? it.use(handler()) : it.use(path, handler())),
    param(it, name) {
      const run = handler();
      it.param(name, (value, ctx, next) => run(ctx, next));
    },
    nest(it, path, options, steps) {
      const child = new Class({ ...options });
      for (const each of steps) apply(each, child);
      it.use(...(path === null ? [] : [path]), child.routes());
    },
    prefix(it, path) {
      // Ours moves middleware from an earlier prefix, which is a subject of guards.test.ts.
      if (!it.opts.prefix || it.stack.every(({ methods }) => methods.length > 0)) it.prefix(path);
    },
    setPrefix: (it, n, path) => at(it, n).setPrefix(path),
    path: (it, n, path) => (at(it, n).path = path),
    regexp: (it, n, m) => (at(it, n).regexp = at(it, m).regexp),
    match: (it, n) => (at(it, n).match = (path) => path.length % 2 === 0),
    methods: (it, n) => at(it, n).methods.push('PUT'),
    swap({ stack }, n, m) {
      const [a, b] = [n % stack.length, m % stack.length];
      [stack[a], stack[b]] = [stack[b], stack[a]];
    },
    splice: (it, n, m) => it.stack.splice(n % it.stack.length, 1, at(it, m)),
    replace: (it, n) => (it.stack = it.stack.toSpliced(n % it.stack.length, 1).reverse()),
    sort: (it) => it.stack.sort((a, b) => String(a.path).length - String(b.path).length),
  };
  const router = new Class({ ...routerOptions });
  function apply([name, ...args], target = router) {
    try {
      STEPS[name](target, ...args);
    } catch (error) {
      // Ours may go on to give advice.
      return [error.name, error.message.split(';')[0]];
    }
  }
  for (let n = 0; n < 30; n++) router.get(`/filler/${n}`, handler());
  return { router, apply };
}

/** Whether ours matches a layer that theirs does not. That may only be middleware of a matched route. */
function addsMiddleware({ router }, method, url) {
  const plain = KoaRouter.prototype.match.call(router, url, method);
  const { path } = router.match(url, method);
  const isPlain = (layer) => plain.path.includes(layer);
  expect(path.filter((layer) => isPlain(layer) || layer.methods.length > 0)).to.eql(plain.path);
  if (path.every(isPlain)) return false;
  expect(plain.route).to.equal(true);
  return true;
}

const asSent = (url) => url.replace(/^[^/]/, '/$&').replace(/[^ -~]/g, encodeURI);

/**
 * Runs a script on both classes, and expects `ask` to see the same in both. The few requests for
 * which ours adds middleware are the subject of guards.test.ts.
 */
async function compare(numRuns, ask, spell = (url) => url) {
  const counts = { compared: 0, skipped: 0 };
  const property = fc.asyncProperty(options, script, async (routerOptions, steps) => {
    const [ours, theirs] = [Router, KoaRouter].map((Class) => subject(Class, routerOptions));
    for (const each of steps) {
      const [name, method, url, host] = each;
      if (name !== 'request') expect(ours.apply(each)).to.eql(theirs.apply(each));
      else if (addsMiddleware(ours, method, spell(url))) counts.skipped++;
      else {
        counts.compared++;
        const take = ({ router }) => ask(router, method, spell(url), host);
        expect(await take(ours)).to.eql(await take(theirs));
      }
    }
  });
  await fc.assert(property, { seed, numRuns });
  expect(counts.skipped).to.be.below(counts.compared / 20);
}

describe('koa-orion/router, beside @koa/router', function () {
  this.timeout(120_000);

  it('matches the same layers, whatever is declared or edited between requests', async () => {
    let routed = 0;
    await compare(400, (router, method, url) => {
      const { path, pathAndMethod, route } = router.match(url, method.toLowerCase());
      const places = (layers) => layers.map((layer) => router.stack.indexOf(layer));
      if (route) routed++;
      return [places(path), places(pathAndMethod), route];
    });
    expect(routed).to.be.above(500);
  });

  it('runs the same middleware and gives the same answers', async () => {
    let current;
    const app = new Koa().use(async (ctx) => {
      ctx.state.trail = [];
      await current.routes()(ctx, () => current.allowedMethods()(ctx, async () => {}));
      ctx.set('X-Trail', encodeURI(JSON.stringify([ctx.state.trail, ctx.routeMatched])));
    });
    const { port } = await serveApp(app);
    const statuses = new Set();
    const ask = async (router, method, url, host) => {
      current = router;
      const { status, headers } = await raw(port, method, url, { host });
      statuses.add(status);
      return [status, headers.allow, headers['x-trail']];
    };
    await compare(40, ask, asSent);
    expect([...statuses]).to.have.members([200, 404, 405, 501]);
  });
});
