import { expect } from 'chai';
import fc from 'fast-check';
import { orion } from 'koa-orion';
import { params, says, serve } from '../support/hosts.js';

const seed = Number(process.env.SEED ?? 2026);
const ok = says('');
const quiet = { onWarning() {} };

const piece = fc.constantFrom(
  '/a',
  '/a',
  '/b',
  '/B',
  '/a.b',
  '/é',
  '/:p',
  '/:p',
  '/*p',
  '{/:p}',
  '{/a}',
  '/:p-:p',
  '/a:p',
  '/:p.b',
  '/',
);
const pattern = fc.array(piece, { maxLength: 4 }).map((pieces) => {
  let count = 0;
  return pieces.join('').replaceAll('p', () => `p${count++}`);
});
const method = fc.constantFrom('GET', 'POST');
const word = fc.constantFrom('a', 'a', 'b', 'B', 'a.b', 'a-b', 'ab', '1', '%C3%A9', '%61', '');
const pathOf = (part) => fc.array(part, { maxLength: 4 }).map((parts) => `/${parts.join('/')}`);
const rules = fc.record({ sensitive: fc.boolean(), strict: fc.boolean() });

describe('the index', () => {
  it('picks what a first-match scan of the layers picks', () => {
    let hits = 0;
    const table = fc.array(fc.tuple(method, pattern, fc.integer({ min: 0, max: 9 })), {
      minLength: 1,
      maxLength: 12,
    });
    const requests = fc.array(fc.tuple(method, pathOf(word)), { minLength: 30, maxLength: 30 });
    const property = fc.property(table, rules, requests, (rows, options, asked) => {
      const draw = (r) =>
        rows.forEach(([via, path, die]) =>
          die === 0 ? r.mount(ok, { at: path }) : r.match(path, ok, { via }),
        );
      const routes = orion(draw, { ...options, ...quiet });
      for (const [verb, path] of asked) {
        const fits = (layer) =>
          layer.match(path) ||
          (/^\/\/?$/.test(path) && layer.match('') && layer.match(path.slice(1)));
        const at = routes.router.stack.findIndex(
          (layer) => layer.methods.includes(verb) && fits(layer),
        );
        const found = routes.recognize(verb, path);
        expect(found.route, path).to.equal(routes.table[at]);
        if (at === -1 || found.route.params.length === 0) continue;
        const layer = routes.router.stack[at];
        expect(found.params, path).to.eql(layer.params(path, layer.captures(path)));
        hits++;
      }
    });
    fc.assert(property, { seed, numRuns: 400 });
    expect(hits).to.be.above(1000);
  });

  it('finds a route by its extension as by its stem', () => {
    const stem = pathOf(word.filter((text) => text !== '')).filter((path) => path !== '/');
    const property = fc.property(
      fc.array(pattern, { maxLength: 8 }),
      fc.array(stem, { minLength: 20 }),
      (paths, asked) => {
        const plain = orion((r) => paths.forEach((path) => r.get(path, ok)), quiet);
        const dotted = orion(
          (r) => paths.forEach((path) => r.get(path, ok, { format: 'json' })),
          quiet,
        );
        for (const path of asked) {
          const expected = plain.recognize('GET', path);
          const found = dotted.recognize('GET', `${path}.json`);
          if (expected.route) {
            expect([found.route?.path, found.params], path).to.eql([
              expected.route.path,
              expected.params,
            ]);
          }
        }
      },
    );
    fc.assert(property, { seed, numRuns: 200 });
  });

  it('picks what a scan picks among hosts', () => {
    const host = fc.constantFrom('a.x.test', 'b.x.test', 'a.y.test');
    const row = fc.tuple(
      fc.constantFrom('host', 'subdomain', 'any'),
      fc.uniqueArray(host, { minLength: 1 }),
      fc.constantFrom('a', ':p'),
    );
    const property = fc.property(fc.array(row, { maxLength: 8 }), host, (rows, asked) => {
      const namesOf = (kind, hosts) =>
        kind === 'any' ? /.*/ : hosts.map((name) => (kind === 'host' ? name : name[0]));
      const routes = orion(
        (r) =>
          rows.forEach(([kind, hosts, path]) =>
            r[kind === 'any' ? 'host' : kind](namesOf(kind, hosts), (h) => h.get(path, ok)),
          ),
        quiet,
      );
      const at = rows.findIndex(
        ([kind, hosts]) =>
          kind === 'any' ||
          hosts.some((name) => (kind === 'host' ? name === asked : name[0] === asked[0])),
      );
      expect(routes.recognize('GET', `http://${asked}/a`).route).to.equal(routes.table[at]);
    });
    fc.assert(property, { seed, numRuns: 300 });
  });
});

describe('the unreachable-route warning', () => {
  it('is never given for a route that answers some request', () => {
    let warned = 0;
    const options = fc.record(
      {
        accept: fc.constantFrom('json', 'html'),
        format: fc.constant('json'),
        rule: fc.constantFrom(/\d+/, /[ab]+/, ['a']),
      },
      { requiredKeys: [] },
    );
    const row = fc.tuple(
      pattern,
      fc.oneof(fc.constant({}), options),
      fc.integer({ min: 0, max: 11 }),
    );
    const request = fc.tuple(
      pathOf(word),
      fc.constantFrom('', '', '.json', '.html'),
      fc.constantFrom('*/*', 'text/html', 'application/json'),
    );
    const property = fc.property(
      fc.array(row, { minLength: 2, maxLength: 6 }),
      rules,
      fc.array(request, { minLength: 150, maxLength: 150 }),
      (rows, settings, asked) => {
        const warningsWith = (count) => {
          const warnings = [];
          const draw = (r) =>
            rows.slice(0, count).forEach(([path, { rule, ...rest }, die]) => {
              if (die === 0) r.mount(ok, { at: path });
              else {
                r.get(path, ok, {
                  ...rest,
                  constraints: rule && path.includes('p0') ? { p0: rule } : undefined,
                });
              }
            });
          return {
            routes: orion(draw, { ...settings, onWarning: (warning) => warnings.push(warning) }),
            warnings,
          };
        };
        const { routes } = warningsWith(rows.length);
        const hidden = routes.table.filter(
          (_, at) => warningsWith(at + 1).warnings.length > warningsWith(at).warnings.length,
        );
        warned += hidden.length;
        for (const [path, extension, accept] of hidden.length > 0 ? asked : []) {
          expect(hidden, path + extension).not.to.include(
            routes.recognize('GET', path + extension, { accept }).route,
          );
        }
      },
    );
    fc.assert(property, { seed, numRuns: 400 });
    expect(warned).to.be.above(50);
  });
});

describe('a helper’s output', () => {
  const value = fc
    .oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.string({ unit: fc.constantFrom(...'a-./\\%?#2 ', 'new', '.json', '%2F'), minLength: 1 }),
    )
    .filter((text) => !/(^|\/)\.\.?(\/|$)/.test(text));
  const draw = (r) => {
    r.get('plain/new', ok).get('plain/:a/:b', params, { helper: 'plain' });
    r.get('typed/:a/new', ok, { accept: 'json' }).get('typed/:a/:b', params, {
      helper: 'typed',
      accept: 'json',
    });
    r.get('pair/:a-:b', params, { helper: 'pair' });
    r.get('dotted/:a.:b', params, { helper: 'dotted', format: 'json' });
    r.get('optional/:a{/:b}', params, { helper: 'optional' });
    r.get('*a/end/:b', params, { helper: 'glob' });
  };

  it('routes back to its params for any Unicode value, as a client sends it', async () => {
    const app = await serve(draw);
    const helper = fc.constantFrom('plain', 'typed', 'pair', 'dotted', 'optional', 'glob');
    const property = fc.asyncProperty(helper, value, value, async (name, a, b) => {
      const url = new URL(app.routes.helpers[`${name}Path`](a, b), 'http://site.test');
      expect(url.host).to.equal('site.test');
      expect((await app.send('GET', url.pathname)).json).to.eql({ a, b });
    });
    await fc.assert(property, { seed, numRuns: 1000 });
  });
});

describe('a scope’s middleware', () => {
  it('runs before its handlers however the request is spelled', async () => {
    let reached = 0;
    const draw = (r) =>
      r.scope('admin', (admin) => {
        admin.use((ctx, next) => {
          ctx.state.guarded = true;
          return next();
        });
        const handler = (ctx) => {
          reached++;
          return String(ctx.state.guarded);
        };
        admin
          .root(handler)
          .get('x', handler, { accept: 'json' })
          .put('x', handler)
          .get(':id/*rest', handler)
          .mount((ctx) => (ctx.body = handler(ctx)), { at: 'm' });
      });
    const start = fc.constantFrom(
      '/admin',
      '/admin',
      '/ADMIN',
      '/Admin',
      '//admin',
      '/%61dmin',
      '/x/../admin',
      'http://h/admin',
      '/admin;',
      '/\\admin',
    );
    const tail = fc.string({
      unit: fc.constantFrom('/x', '/X', '/m', '/', '/..', '%2F', '.json', '?', '#', '\\'),
      maxLength: 3,
    });
    for (const options of [{}, { sensitive: false }, { strict: true }]) {
      const app = await serve(draw, options);
      const property = fc.asyncProperty(
        start,
        tail,
        fc.constantFrom('GET', 'POST'),
        async (head, rest, verb) => {
          const answer = await app.answer(head + rest, { 'x-http-method-override': 'PUT' }, verb);
          expect(answer).to.be.oneOf(['true', 404, 405]);
        },
      );
      await fc.assert(property, { seed, numRuns: 300 });
    }
    expect(reached).to.be.above(50);
  });
});
