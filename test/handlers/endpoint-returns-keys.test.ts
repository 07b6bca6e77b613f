import { once } from 'node:events';
import { scope, type } from 'arktype';
import { expect } from 'chai';
import fc from 'fast-check';
import Koa from 'koa';
import { endpoint, orion } from 'koa-orion';
import request from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { outputChecker } from '../../dist/handlers/endpoint/checked-output.js';
import { arktypeOf, Id, plans, SECRET, valibotOf, valuesOf, zodOf } from './output-samples.js';

const user = Object.freeze({ name: 'Ann', passwordHash: SECRET });
const Named = type({ name: 'string' });

/** The response's body, or the error that the app gets. */
async function sent(returns, value) {
  let error;
  const app = new Koa().use(orion((r) => r.get('x', endpoint({ returns, call: () => value }))));
  app.on('error', (it) => (error = it));
  const { body, text } = await request(app.callback()).get('/x');
  expect(text).not.to.include(SECRET);
  return error ?? body;
}

describe('returns, with generated schemas', () => {
  const samples = plans.chain((plan) => fc.tuple(fc.constant(plan), valuesOf(plan)));

  for (const [library, build] of Object.entries({ zodOf, valibotOf, arktypeOf })) {
    it(`sends every named key and no secret (${library})`, () => {
      const property = fc.property(samples, ([plan, [value, allowed]]) => {
        let schema;
        try {
          schema = build(plan);
        } catch (error) {
          // Arktype refuses a union whose members overlap and have different morphs.
          fc.pre(!/indeterminate/.test(error.message));
          throw error;
        }
        const text = JSON.stringify([outputChecker(schema, 'returns')(value)]);
        expect(text).not.to.include(SECRET);
        expect(JSON.parse(text)).to.eql(JSON.parse(JSON.stringify([allowed])));
      });
      fc.assert(property, { seed: 1, numRuns: 300 });
    });
  }
});

describe('returns, with a recursive union', () => {
  const zod = z.discriminatedUnion('tag', [
    z.object({ next: z.lazy(() => zod.nullable()), tag: z.literal('a'), a: z.int() }),
    z.object({ next: z.lazy(() => zod.nullable()), tag: z.literal('b'), b: z.int() }),
  ]);
  const valibot = v.variant('tag', [
    v.object({ next: v.nullable(v.lazy(() => valibot)), tag: v.literal('a'), a: v.number() }),
    v.object({ next: v.nullable(v.lazy(() => valibot)), tag: v.literal('b'), b: v.number() }),
  ]);
  const { arktype } = scope({
    arktype: 'a | b',
    a: { next: 'arktype | null', tag: '"a"', a: 'number' },
    b: { next: 'arktype | null', tag: '"b"', b: 'number' },
  }).export();
  const described = { '~standard': { ...zod['~standard'], vendor: 'other' } };

  for (const [library, schema] of Object.entries({ zod, valibot, arktype, described })) {
    it(`reads the value in step with its size (${library})`, () => {
      const readsAt = (depth) => {
        let reads = 0;
        const counted = (it) => new Proxy(it, { get: (_, key) => ++reads && it[key] });
        let value = null;
        for (let level = 0; level < depth; level++) {
          value = counted({ next: value, tag: 'ab'[level % 2], a: 1, b: 2, key: SECRET });
        }
        expect(JSON.stringify(outputChecker(schema, 'returns')(value))).not.to.include(SECRET);
        return reads;
      };
      expect(readsAt(16)).to.be.at.most(2.3 * readsAt(8));
      expect(readsAt(128)).to.be.at.most(2.1 * readsAt(64));
    });
  }
});

describe('returns, with arktype', () => {
  it('tells an object from an instance in a union', async () => {
    const returns = type({ author: Named.or(type.instanceOf(Id)) });
    expect(await sent(returns, { author: user })).to.eql({ author: { name: 'Ann' } });
    expect(await sent(returns, { author: new Id() })).to.eql({ author: 'id' });
  });

  it('finds the member whose field is undefined', async () => {
    const open = type({ kind: '"public"', bio: 'string | undefined' });
    const returns = open.or({ kind: '"own"', email: 'string' });
    const value = { kind: 'public', bio: undefined, email: SECRET };
    expect(await sent(returns, value)).to.eql({ kind: 'public' });
  });

  it('goes by ranges, and by keys that a member rejects', async () => {
    const adult = type({ age: 'number >= 18', email: 'string' });
    expect(await sent(adult.or({ age: 'number < 18' }), { age: 9, email: SECRET })).to.eql({
      age: 9,
    });
    const strict = type({ '+': 'reject', name: 'string', passwordHash: 'string' });
    expect(await sent(strict.or({ id: 'number' }), { ...user, id: 1 })).to.eql({ id: 1 });
  });

  it('gives a morph only the named keys, and filters what it declares', async () => {
    const spread = Named.pipe((it) => ({ ...it, more: 1 }));
    expect(await sent(spread, user)).to.eql({ name: 'Ann', more: 1 });
    const loaded = type('number').pipe(() => user, Named);
    expect(await sent(loaded.array(), [1])).to.eql([{ name: 'Ann' }]);
    const either = Named.or(type('string').pipe((it) => it.length));
    expect(await sent(either.array(), [user, 'abc'])).to.eql([{ name: 'Ann' }, 3]);
    const narrowed = type({ n: 'string.numeric.parse' }).narrow(({ n }) => n > 0);
    expect(await sent(narrowed, { ...user, n: '1' })).to.eql({ n: 1 });
  });

  it('gives a morph the instance that it asks for', async () => {
    const returns = type({ id: type.instanceOf(Id).pipe((it) => it.toJSON()), n: 'number = 1' });
    expect(await sent(returns, { ...user, id: new Id() })).to.eql({ id: 'id', n: 1 });
  });

  it('still reports a mismatch where there is a morph', async () => {
    const returns = type({ '+': 'reject', name: 'string.trim' });
    expect((await sent(returns, user)).message).to.include('passwordHash');
    expect((await sent(returns, 5)).message).to.include('must be an object');
    expect((await sent(type({ name: 'string.trim' }), { name: {} })).message).to.include(
      'must be a string',
    );
  });

  it('keeps a key named __proto__ as data', async () => {
    const value = JSON.parse('{"__proto__":{"name":"Ann","passwordHash":"SECRET"}}');
    const output = outputChecker(type({ '[string]': Named }), 'returns')(value);
    expect(JSON.stringify(output)).to.equal('{"__proto__":{"name":"Ann"}}');
  });
});

describe('returns, with another library', () => {
  const object = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
  });
  const keeping = (described?) => ({
    '~standard': {
      version: 1,
      vendor: 'other',
      validate: (value) => ({ value }),
      jsonSchema: described && { output: () => described },
    },
  });
  const name = { type: 'string' };

  it('drops keys even when another member of the union allows any object', async () => {
    for (const vague of [{ type: 'object' }, {}]) {
      const returns = keeping({ type: 'array', items: { anyOf: [object({ name }), vague] } });
      expect(await sent(returns, [user, new Id()])).to.eql([{ name: 'Ann' }, 'id']);
    }
  });

  it('refuses a value that fits no member, and says what to write', async () => {
    const author = {
      anyOf: [object({ name, bio: name }), object({ passwordHash: name, id: name })],
    };
    for (const value of [{ ...user, bio: undefined }, [user]]) {
      const { message } = await sent(keeping(object({ author })), { author: value });
      expect(message).to.match(/returns\.author: Orion cannot tell which keys.*Describe/);
    }
  });

  it('warns when it has no JSON Schema and drops nothing itself', async () => {
    const warned = once(process, 'warning');
    expect(await sent(keeping(), { name: 'Ann' })).to.eql({ name: 'Ann' });
    expect((await warned)[0].message).to.include('cannot drop unknown keys');
  });
});
