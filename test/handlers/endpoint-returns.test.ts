import { Readable } from 'node:stream';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import { endpoint, html, view } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { onEveryHost } from '../support/hosts.js';
import { until } from '../support/http.js';

const User = z.object({ id: z.int() });
const user = { id: 1, passwordHash: 'secret' };

class Model {
  #row = user;
  get id() {
    return this.#row.id;
  }
  toJSON() {
    return this.#row;
  }
}

onEveryHost('an endpoint’s returns', (host) => {
  const serve = (returns, call, more = {}) =>
    host.serve((r) => r.get('x', endpoint({ returns, call, ...more })));

  const valibot = v.object({ users: v.array(v.nullable(v.object({ id: v.number() }))) });
  const schemas = {
    zod: z.object({ users: z.array(User.nullable()) }),
    'async zod': z.object({ users: z.array(User.nullable()) }).refine(async () => true),
    valibot,
    'described valibot': toStandardJsonSchema(valibot),
    arktype: type({ users: type({ id: 'number' }).or('null').array() }),
  };
  for (const [library, returns] of Object.entries(schemas)) {
    it(`sends only what a ${library} schema names`, async () => {
      const app = await serve(returns, () => ({ users: [user, null, new Model()], token: 't' }));
      await app.get('/x').expect(200, { users: [{ id: 1 }, null, { id: 1 }] });
      expect(user.passwordHash).to.equal('secret');
    });
  }

  it('goes by the member of an arktype union, and keeps records and dates', async () => {
    const guest = type({ kind: '"guest"', at: 'Date', seen: 'Record<string, number>' });
    const returns = guest.or({ kind: '"admin"', key: 'string' });
    const app = await serve(returns, () => ({
      kind: 'guest',
      key: 'k',
      at: new Date(0),
      seen: { a: 1 },
    }));
    await app.get('/x').expect({ kind: 'guest', at: new Date(0).toJSON(), seen: { a: 1 } });
  });

  it('drops a key that only another member of an arktype union names', async () => {
    const open = { id: 'number' };
    const closed = { id: 'string', passwordHash: 'string' };
    const returns = type({
      flat: type(open).or(closed),
      deep: type({ a: [open, '[]'] }).or({ a: [closed, '[]'] }),
    });
    const app = await serve(returns, () => ({ flat: user, deep: { a: [user] } }));
    await app.get('/x').expect({ flat: { id: 1 }, deep: { a: [{ id: 1 }] } });
  });

  it('drops keys in an instance, and at the end of a tuple', async () => {
    const id = type({ id: 'number' });
    const returns = type({ model: type.instanceOf(Model).and(id), row: ['...', 'string[]', id] });
    const app = await serve(returns, () => ({ model: new Model(), row: ['a', user] }));
    await app.get('/x').expect({ model: { id: 1 }, row: ['a', { id: 1 }] });
  });

  it('leaves it to toJSON where a schema asks only for an instance', async () => {
    class Shy {
      passwordHash = 'secret';
      toJSON() {
        return 'hidden';
      }
    }
    const instance = new Shy();
    const returns = type({ instance: type.instanceOf(Shy), url: 'URL' });
    const app = await serve(returns, () => ({ instance, url: new URL('https://example.com') }));
    await app.get('/x').expect({ instance: 'hidden', url: 'https://example.com/' });
  });

  it('sends nothing for an arktype schema that cannot tell its keys', async () => {
    const { version, vendor, validate } = type({ id: 'number' })['~standard'];
    const app = await serve({ '~standard': { version, vendor, validate } }, () => user);
    const { text } = await app.get('/x').expect(500);
    expect(text).not.to.include('secret');
  });

  it('answers a mismatch with 500, and tells the app alone', async () => {
    for (const call of [
      () => ({ id: 'secret' }),
      async () => {},
      ({ ctx }) => void (ctx.body = 'secret'),
    ]) {
      const app = await serve(User, call, { status: 201 });
      await app.get('/x').expect(500, 'Internal Server Error');
      expect(app.errors).to.have.length(1);
      expect(app.errors[0].message).to.match(/does not fit its schema\. returns(\.id)?: /);
    }
  });

  it('sends any JSON value as JSON', async () => {
    for (const value of ['<b>', '', 0, false, null, new Date(0)]) {
      const app = await serve(z.any(), async () => value);
      await app
        .get('/x')
        .expect('Content-Type', /^application\/json/)
        .expect(200, JSON.stringify(value));
    }
  });

  it('checks the JSON of views, whatever the client accepts', async () => {
    const one = view({ json: (it) => it, html: (it) => html`${it.passwordHash}` });
    const all = view({ json: (them) => ({ users: them.map(one) }) });
    const cyclic = { ...user };
    cyclic.self = cyclic;
    for (const call of [() => all([user]), () => ({ users: [one(cyclic)] })]) {
      const app = await serve(schemas.zod, call);
      await app
        .get('/x')
        .accept('html')
        .expect(200, { users: [{ id: 1 }] });
    }
  });

  it('checks a body that call sets, at any status', async () => {
    const app = await serve(
      User,
      ({ ctx }) => void Object.assign(ctx, { status: 409, body: user }),
    );
    await app.get('/x').expect(409, { id: 1 });
  });

  it('leaves no unchecked body to middleware that catches the error', async () => {
    const swallow = (ctx, next) => next().catch(() => (ctx.status = 503));
    for (const fails of [() => {}, () => Promise.reject(new Error())]) {
      const call = ({ ctx }) => {
        ctx.body = { id: 'secret' };
        return fails();
      };
      const app = await host.serve((r) => r.get('x', swallow, endpoint({ returns: User, call })));
      await app.get('/x').expect(503, '');
    }
  });

  it('lets a redirect or a status alone through', async () => {
    await (await serve(User, ({ ctx }) => ctx.redirect('/y'))).get('/x').expect(302);
    await (await serve(User, ({ ctx }) => (ctx.status = 404))).get('/x').expect(404);
    await (await serve(User, () => {}, { status: 204 })).get('/x').expect(204, '');
    await (await serve(User, () => user, { status: 204 })).get('/x').expect(204, '');
    await (await serve(User.optional(), () => {})).get('/x').expect(200, '');
  });

  it('refuses what is not JSON', async () => {
    const stream = Readable.from(['secret']);
    const generator = (async function* () {
      yield 'secret';
    })();
    const web = [new Blob(['secret']), Response.json({ a: 1 }), Response.redirect('http://a.test')];
    for (const value of [stream, generator, Buffer.from('secret'), html`secret`, ...web]) {
      const app = await serve(z.object({ a: z.int().optional() }), () => value);
      await app.get('/x').expect(500, 'Internal Server Error');
      expect(app.errors[0].message).to.include('sends JSON');
    }
    expect(stream.destroyed).to.equal(true);
  });

  it('sends data that can also be iterated', async () => {
    const page = { id: 1, async *[Symbol.asyncIterator]() {} };
    await (await serve(User, () => page)).get('/x').expect(200, { id: 1 });
  });

  it('cuts a response that call takes over', async () => {
    const app = await serve(User, ({ ctx }) => {
      ctx.respond = false;
      setImmediate(() => ctx.res.end('secret'));
    });
    expect(await app.send('GET', '/x').catch(({ code }) => code)).to.equal('ECONNRESET');
    await until(() => app.errors.length > 0);
    expect(app.errors[0].message).to.include('cannot write to ctx.res');
  });
});

onEveryHost('an endpoint’s response', (host) => {
  const answer = async (response, call) => {
    const app = await host.serve((r) => r.get('x', endpoint({ response, call })));
    const { text, type } = await app.get('/x').expect(200);
    return [text, type];
  };

  it('makes JSON of a number, boolean or null that it allows', async () => {
    const response = z.union([z.int(), z.boolean(), z.null()]);
    for (const value of [0, false, null]) {
      expect(await answer(response, () => value)).to.eql([String(value), 'application/json']);
    }
    expect(await answer(User, () => 5)).to.eql(['', '']);
    expect(
      await answer(response, ({ ctx }) => {
        ctx.body = 'own';
        return 1;
      }),
    ).to.eql(['own', 'text/plain']);
  });

  it('checks nothing', async () => {
    expect(await answer(User, () => user)).to.eql([JSON.stringify(user), 'application/json']);
    expect(await answer(User, () => 'text')).to.eql(['text', 'text/plain']);
  });
});
