import { expect } from 'chai';
import fc from 'fast-check';
import { orion } from 'koa-orion';
import { moduleOf } from '../../dist/cli/helper-files.mjs';
import { helperContextOf } from '../../dist/helpers/bind-helpers.js';
import { hashWords } from '../../dist/tools/browser-helpers/hash-words.mjs';
import { exec } from '../../dist/tools/browser-helpers/runtime/read.mjs';
import { selectHelpers } from '../../dist/tools/browser-helpers/select.mjs';
import { internalsOf } from '../../dist/tools/internals.js';
import { defer } from '../support/cleanup.js';

const seed = Number(process.env.SEED ?? 2026);
const ok = () => '';
const any = (...values) => fc.constantFrom(...values);
const seldom = (arbitrary) => fc.oneof({ weight: 2, arbitrary: any(undefined) }, arbitrary);
const some = (fields) =>
  fc
    .record(Object.fromEntries(Object.entries(fields).map(([key, it]) => [key, seldom(it)])))
    .map((all) => Object.fromEntries(Object.entries(all).filter(([, it]) => it !== undefined)));

const PIECES = `/new /new /a /B /a.b /é /it's /:p /:p /:p /:p /:p /*p {/:p} {/a} {/:p{/:p}} /:p-:p
  /a:p /:p.b {.:p} /:p.json /`.split(/\s+/);
const path = fc.array(any(...PIECES), { minLength: 1, maxLength: 2 }).map((pieces) => {
  let count = 0;
  return pieces.join('').replaceAll('p', () => `p${count++}`);
});
const route = fc.record({
  path,
  verb: any('get', 'get', 'get', 'get', 'get', 'post', 'match', 'ws', 'mount'),
  host: seldom(
    any(
      ['subdomain', 'api'],
      ['subdomain', ''],
      ['subdomain', ':shop'],
      ['subdomain', [/^w+$/, 'api']],
      ['host', ['a.test:8080', ':shop.example.com']],
      ['host', [/.*:3000/, 'a.test']],
    ),
  ),
  media: seldom(
    any(
      { accept: ['html', 'json'] },
      { accept: 'image/*' },
      { format: 'json' },
      { format: ['csv', 'tar.gz'] },
      { format: ['b', /js?on/] },
    ),
  ),
  rule: seldom(any(/\d+/, /new|a+/i, /[^.]+/, ['new', 'a', 'é', 'a.b'])),
  fallback: seldom(any('a', '7')),
  isKept: fc.boolean(),
  isNamesake: seldom(any(true)),
  isSigned: seldom(seldom(any(true))),
});
const WORDS = `new new new NEW a a b B é it's 7 42 a.b a.json x.csv x.tar.gz x.png a-b a/b /a a/
  a//b new/a a/../b %6Eew . .. 😀 api`.split(/\s+/);
const word = fc.oneof({ weight: 9, arbitrary: any(...WORDS) }, fc.string({ unit: 'binary' }));
const value = fc.oneof(
  { weight: 12, arbitrary: word },
  any(7, 2n, null, undefined, NaN, true, '', '\ud800', { toParam: () => 'new' }, [1]),
);
const extra = fc.oneof(fc.jsonValue({ maxDepth: 2 }), value, any(new Date(0), new Date(NaN)));
const call = fc.record({
  values: fc.array(value, { minLength: 4, maxLength: 4 }),
  tooFewBy: any(0, 0, 0, 0, 0, 1, -1),
  options: fc.oneof(
    some({ format: any('json', 'htm', 'csv', 'tar.gz', 'png', 'b', 'JSON', 'a/b') }),
    some({ p0: value, shop: value, anchor: value, query: extra, 'a b': extra }),
  ),
});
const ORIGINS = `https://www.example.com http://localhost:3000 http://api.localhost:3000
  http://127.0.0.1:81 http://10.0.0.1 https://a.test:8080/in https://x.y.example.com`.split(/\s+/);
const page = fc.record({
  origin: any(...ORIGINS),
  prefix: any('', '/blog'),
  params: some({ p0: word, shop: any('Acme', 'a b') }),
  subdomainOffset: any(2, 2, 3),
});

function draw(app, spec, helper) {
  const { path, verb, host, media, rule, fallback, isKept, isSigned } = spec;
  if (host) return app[host[0]](host[1], (it) => draw(it, { ...spec, host: undefined }, helper));
  if (verb === 'mount') return app.mount(path, ok);
  const own = path.includes('p0') && {
    ...(rule && { constraints: { p0: rule } }),
    ...(fallback && { defaults: { p0: fallback } }),
    ...(isKept && { keep: 'p0' }),
  };
  app.scope(path, { ...own }, (it) => it[verb]('', ok, { helper, signed: isSigned, ...media }));
}

/** Of the routes that the router accepts together. */
function routerOf(specs, rules) {
  const options = { ...rules, keys: ['k'.repeat(32)], onWarning() {} };
  const make = (list) => orion((app) => list.forEach((it) => draw(app, ...it)), options);
  let accepted = [];
  for (const [at, spec] of specs.entries()) {
    const [last, lastName] = (spec.isNamesake && accepted.at(-1)) || [];
    const next = last ? [{ ...spec, path: last.path }, lastName] : [spec, `r${at}`];
    try {
      make([...accepted, next]);
      accepted = [...accepted, next];
    } catch (error) {
      if (error.name !== 'OrionError') throw error;
    }
  }
  return make(accepted);
}

function outcome(helper, args) {
  try {
    return helper(...args);
  } catch ({ name, message }) {
    // Only the server has `util.inspect` to show an object with.
    return `${name}: ${message.replace(/Got (?:\[|\{|an object).*/s, '')}`;
  }
}

describe('the helpers for the browser', function () {
  this.timeout(120_000);

  it('give what the server’s give, though each is written without the other routes', async () => {
    // Some of the calls are ambiguous, and the browser's helpers warn of those.
    const { warn } = console;
    defer(() => (console.warn = warn));
    console.warn = () => {};
    const seen = { links: 0, errors: 0, dodges: 0 };
    const property = fc.asyncProperty(
      fc.array(route, { minLength: 4, maxLength: 8 }),
      some({ strict: any(true), sensitive: any(false) }),
      page,
      fc.array(call, { minLength: 25, maxLength: 25 }),
      async (specs, rules, { origin, ...place }, calls) => {
        const routes = routerOf(specs, rules);
        const server = routes.helpersFor(origin);
        Object.assign(helperContextOf(server), place, { captured: place.params });
        const { namedRoutes, matcher } = internalsOf(routes);
        for (const base of namedRoutes.byName().keys()) {
          const { helpers } = selectHelpers(namedRoutes, [base]);
          if (helpers.length === 0) continue;
          const source = moduleOf(helpers, matcher, routes.helpers).join('\n');
          const browser = await import(`data:text/javascript,${encodeURIComponent(source)}`);
          browser.configure({ origin, ...place });
          for (const { name, sameName } of helpers) {
            const count = sameName[0].route.pattern.params.length;
            for (const { values, tooFewBy, options } of calls) {
              const args = [...values.slice(0, Math.max(count - tooFewBy, 0)), options];
              const wanted = outcome(server[name], args);
              expect(outcome(browser[name], args), fc.stringify([name, args])).to.equal(wanted);
              seen[/^\w+Error/.test(wanted) ? 'errors' : 'links']++;
              if (/%6E|%61|%2E/.test(wanted)) seen.dodges++;
            }
          }
        }
      },
    );
    await fc.assert(property, {
      seed,
      numRuns: Number(process.env.RUNS ?? 120),
      endOnFailure: true,
    });
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).to.be.above(50);
  });

  it('test with hashed words as they would with the words', () => {
    const atoms =
      String.raw`ab AB b 1 12 é ab? ab* b{2} ab{1,2} [ab] [^ab\]] [[a]b] \d \b \x61b \u0061b
      \p{Ll}b (ab)\1 (?<ab>a)\k<ab> (?!ab) (?<!ab) (?:ab|1)+ | . \. ^ $ 𝐚b 𝐚?`.split(/\s+/);
    const source = fc.array(any(...atoms), { maxLength: 4 }).map((it) => it.join(''));
    const text = fc.string({ unit: any('a', 'b', 'ab', 'AB', '1', '2', 'é', 'É', '.', ']', '𝐚') });
    const texts = fc.array(text, { minLength: 10 });
    const property = fc.property(source, any('', 'i', 'u', 'v'), texts, (source, flags, texts) => {
      let pattern;
      try {
        pattern = new RegExp(source, flags);
      } catch {
        fc.pre(false);
      }
      for (const it of texts) expect(exec(hashWords(pattern), it)).to.eql(pattern.exec(it));
    });
    fc.assert(property, { seed, numRuns: 1000 });
  });
});
