import { expect } from 'chai';
import fc from 'fast-check';
import { orion } from 'koa-orion';
import Negotiator from 'negotiator';
import { onEveryHost, says } from '../support/hosts.js';

const seed = Number(process.env.SEED ?? 2026);

/** Which of these types gets the request, when each has a route of its own. */
function choose(offers, accept) {
  const routes = orion((r) =>
    offers.forEach((type, at) => r.get('x', says(''), { accept: type, meta: { at } })),
  );
  return offers[routes.recognize('GET', '/x', { accept }).route?.meta.at];
}

// The router differs from negotiator on purpose in three ways:
// 1. A tie goes to the earlier route, and not to the earlier item of the header.
// 2. A parameter that the route says nothing about is no reason to refuse it.
// 3. A range that names more of the route's parameters is the more precise, as RFC 9110 has it.
//    To negotiator one is as good as two.
// The property lets the first through and generates neither of the others. Each has a test below.
describe('negotiation', () => {
  const TYPES = ['text/html', 'text/csv', 'application/json', 'application/vnd.x+json'];
  const VERSIONED = ['application/vnd.y+json', 'image/png'];
  const offer = fc.constantFrom(
    ...TYPES,
    ...VERSIONED.flatMap((type) => ['1', '2', '"a,b;c"'].map((v) => `${type}; version=${v}`)),
  );
  const range = fc.oneof(
    fc.constantFrom(
      ...TYPES,
      ...VERSIONED,
      '*/*',
      'text/*',
      'application/*',
      'image/*',
      'audio/ogg',
    ),
    fc
      .tuple(
        fc.constantFrom(...VERSIONED, 'image/*'),
        fc.constantFrom(';version=', ' ; version=', ';\tversion='),
        fc.constantFrom('1', '2', '3', '"1"', '"\\2"', '"a,b;c"', '*'),
      )
      .map((parts) => parts.join('')),
  );
  const item = fc
    .tuple(
      range,
      fc.constantFrom('', '', ';q=0', '; q=0.001', ';q=0.5', ';q=0.50', ';q=0.9', ';q=1.0'),
      fc.boolean(),
    )
    .map(([text, weight, shout]) => (shout ? (text + weight).toUpperCase() : text + weight));

  it('agrees with negotiator', () => {
    const property = fc.property(
      fc.uniqueArray(offer, { minLength: 1, maxLength: 4 }),
      fc.array(item, { minLength: 1, maxLength: 5 }),
      fc.constantFrom(',', ', ', ' ,, '),
      (offers, items, comma) => {
        const accept = items.join(comma);
        // Each item has its turn in front, so these are all the offers that tie for first place.
        const tied = items.map((_, at) => {
          const turned = [...items.slice(at), ...items.slice(0, at)].join(comma);
          return new Negotiator({ headers: { accept: turned } }).mediaType(offers);
        });
        expect(choose(offers, accept), accept).to.equal(offers.find((it) => tied.includes(it)));
      },
    );
    fc.assert(property, { seed, numRuns: 2000 });
  });

  it('breaks a tie by the order of the routes', () => {
    expect(choose(['html', 'json'], 'application/json, text/html')).to.equal('html');
  });

  it('refuses nothing over a parameter that the route does not name', () => {
    expect(choose(['html', 'json'], 'application/json; charset=utf-8, */*;q=0.1')).to.equal('json');
    expect(choose(['html'], 'text/html; level=1; q=0, */*')).to.equal('html');
    expect(choose(['json; v=1'], 'application/json; v=1; constructor=x; __proto__=y')).to.equal(
      'json; v=1',
    );
  });

  it('takes more parameters for more precise', () => {
    expect(
      choose(['json; a=1; b=2'], 'application/json;a=1, application/json;a=1;b=2;q=0'),
    ).to.equal(undefined);
  });

  it('gives the weights of the example in RFC 9110', () => {
    const accept =
      'text/*;q=0.3, text/plain;q=0.7, text/plain;format=flowed, text/plain;format=fixed;q=0.4, */*;q=0.5';
    const bestFirst = [
      'text/plain;format=flowed',
      'text/plain',
      'image/jpeg',
      'text/plain;format=fixed',
      'text/html',
    ];
    for (const [at, best] of bestFirst.entries()) {
      expect(choose(bestFirst.slice(at).reverse(), accept)).to.equal(best);
    }
  });
});

const V1 = 'application/vnd.x+json; version=1';
const V2 = 'application/vnd.x+json; version=2';

onEveryHost('media type parameters', ({ serve }) => {
  const versions = (option) => (r) =>
    r.match('x', () => ({ v: 1 }), { [option]: V1 }).match('x', () => ({ v: 2 }), { [option]: V2 });

  it('tell routes apart, and go out with the type', async () => {
    const app = await serve(versions('accept'));
    await app
      .get('/x')
      .accept(V2)
      .expect({ v: 2 })
      .expect('Content-Type', /^application\/vnd.x\+json; version=2/);
    await app
      .get('/x')
      .expect({ v: 1 })
      .expect('Content-Type', /version=1/);
    await app.get('/x').accept('application/vnd.x+json').expect({ v: 1 });
    await app.get('/x').accept(`${V1}; q=0.5, ${V2}; charset=utf-8`).expect({ v: 2 });
    await app.get('/x').accept('application/vnd.x+json; version=3').expect(406);
    await app
      .get('/x.json')
      .accept(V2)
      .expect({ v: 2 })
      .expect('Content-Type', /version=2/);
    await app
      .get('/x.json')
      .accept('html')
      .expect({ v: 1 })
      .expect('Content-Type', /version=1/);
  });

  it('stay on plain JSON too, and show in the table', async () => {
    const app = await serve((r) =>
      r.get('x', () => ({}), { accept: 'application/json; version=2' }),
    );
    await app.get('/x').expect('Content-Type', 'application/json; version=2; charset=utf-8');
    expect(app.routes.table[0].constraints).to.eql(['accept application/json; version=2']);
  });

  it('tell bodies apart, but for their charset', async () => {
    const app = await serve((r) =>
      versions('contentType')(r).post('y', says('ok'), { contentType: 'text/csv; charset=utf-8' }),
    );
    const post = (path, type) => app.send('POST', path, { 'content-type': type }, '{}');
    expect((await post('/x', V2)).json).to.eql({ v: 2 });
    expect((await post('/x', 'application/vnd.x+json')).json).to.eql({ v: 1 });
    expect((await post('/x', 'application/vnd.x+json;version=3')).status).to.equal(415);
    expect((await post('/y', 'text/csv; charset=latin1')).text).to.equal('ok');
  });

  it('come down from a scope, and never from the client', async () => {
    const app = await serve((r) => {
      r.scope({ accept: [V1, V2] }, (s) =>
        s.get('x', says('{}'), { accept: 'application/*' }).get('y', says('{}'), { accept: V2 }),
      );
      r.get('z', says(''), { accept: 'text/*' });
    });
    await app
      .get('/x')
      .accept(V2)
      .expect('Content-Type', /version=2/);
    await app.get('/y').accept(V1).expect(406);
    await app
      .get('/z')
      .accept('text/csv; charset=utf-7')
      .expect('Content-Type', 'text/csv; charset=utf-8');
  });
});

describe('media type parameters, at start-up', () => {
  it('must be well formed', () => {
    for (const accept of ['json; version', 'json; a="b\nc"', 'json; a b=c']) {
      expect(() => orion((r) => r.get('x', says(''), { accept }))).to.throw('name=value');
    }
  });

  it('do not keep a repeated route from being found out', () => {
    const draw = (r) =>
      r
        .get('x', says(''), { accept: V1 })
        .get('x', says(''), { accept: 'application/vnd.x+json;Version="1"' });
    const onWarning = (warning) => {
      throw warning;
    };
    expect(() => orion(draw, { onWarning })).to.throw(/never|unreachable|hid/i);
  });
});
