import { type } from 'arktype';
import { expect } from 'chai';
import Koa from 'koa';
import { endpoint, orion } from 'koa-orion';
import request from 'supertest';
import * as yup from 'yup';

/** As in many ORMs, the fields are getters, and `toJSON` gives all of them. */
class Model {
  #row = { name: 'Ann', passwordHash: 'secret' };

  get name() {
    return this.#row.name;
  }

  toJSON() {
    return this.#row;
  }
}

function get(returns, value) {
  const app = new Koa().use(orion((r) => r.get('x', endpoint({ returns, call: () => value }))));
  app.silent = true;
  return request(app.callback()).get('/x');
}

describe('returns, with yup', () => {
  const User = yup.object({ name: yup.string().required() });
  const ann = { name: 'Ann' };
  const users = { 'a plain object': new Model().toJSON(), 'a model with getters': new Model() };

  for (const [kind, user] of Object.entries(users)) {
    it(`sends only the named keys of ${kind}`, async () => {
      await get(User, user).expect(200, ann);
      await get(User.strict(), user).expect(200, ann);
      await get(yup.array(User), [user]).expect(200, [ann]);
      await get(yup.tuple([yup.number(), User]), [1, user]).expect(200, [1, ann]);
      await get(yup.object({ user: User }), { user }).expect(200, { user: ann });
      const Post = yup.object({ owner: yup.ref('user'), user: User });
      await get(Post, { user }).expect(200, { owner: ann, user: ann });
    });

    it(`follows lazy and when for ${kind}`, async () => {
      const Item = yup.lazy((it) => (typeof it === 'string' ? yup.string() : User));
      await get(yup.array(Item), ['id', user]).expect(200, ['id', ann]);
      const Event = yup.object({
        kind: yup.string(),
        data: yup.mixed().when('kind', { is: 'user', then: () => User }),
      });
      await get(Event, { kind: 'user', data: user }).expect(200, { kind: 'user', data: ann });
    });
  }

  it('leaves out a field with strip(), also in a strict schema', async () => {
    const schema = User.shape({ passwordHash: yup.string().strip() });
    await get(schema, new Model().toJSON()).expect(200, ann);
    await get(schema.strict(), new Model().toJSON()).expect(200, ann);
  });

  it('sends defaults, references, mixed values and the result of one transform', async () => {
    let calls = 0;
    const schema = yup.object({
      n: yup.number().transform((n) => n + ++calls),
      copy: yup.ref('n'),
      role: yup.string().default('guest'),
      meta: yup.mixed(),
      settings: yup.object(),
      friend: User.nullable(),
    });
    const given = { n: 1, meta: { a: [{ b: 1 }] }, settings: { a: 1 }, friend: null };
    await get(schema, given).expect(200, { ...given, n: 2, copy: 2, role: 'guest' });
  });

  it('responds with 500 if the value does not fit', async () => {
    await get(User, {}).expect(500);
  });
});

describe('returns, with an arktype record', () => {
  it('keeps an array an array', async () => {
    const value = { a: [1, { b: [], c: [null] }] };
    const { body } = await get(type('object.json'), value);
    expect(body).to.eql(value);
  });

  it('applies every pattern that matches a key', async () => {
    const schema = type({ '[/^a/]': 'unknown', '[/r$/]': { name: 'string' } });
    await get(schema, { author: new Model() }).expect(200, { author: { name: 'Ann' } });
  });

  it('sends every key where a member of a union allows them all', async () => {
    const value = { name: 'Ann', age: 3 };
    await get(type({ name: 'string' }).or('Record<string, unknown>'), value).expect(200, value);
  });

  it('does not show what toJSON hides, where the record allows anything', async () => {
    class Account {
      passwordHash = 'secret';
      toJSON() {
        return { name: 'Ann' };
      }
    }
    await get(type('Record<string, unknown>'), new Account()).expect(200, { name: 'Ann' });
  });
});

describe("returns, with arktype's object", () => {
  it('sends no key, because the type names none', async () => {
    const user = new Model().toJSON();
    await get(type({ user: 'object' }), { user }).expect(200, { user: {} });
    await get(type({ name: 'string' }).or('object'), user).expect(200, {});
    await get(type('object').narrow(Boolean), user).expect(200, {});
    await get(type('object'), [1, [user]]).expect(200, [1, [{}]]);
  });

  it('gives a morph the whole object', async () => {
    const schema = type('object').pipe((it) => ({ count: Object.keys(it).length }));
    await get(schema, { a: 1, b: 2 }).expect(200, { count: 2 });
  });
});
