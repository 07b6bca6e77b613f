import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import { z } from 'zod';
import { serve } from '../support/hosts.js';

describe('checked output that JSON cannot hold', () => {
  it('is a 500 that names the field, and not an empty object', async () => {
    const giving = (schema, id) =>
      endpoint({
        returns: z.object({ user: z.object({ id: schema }) }),
        call: () => ({ user: { id } }),
      });
    const app = await serve((r) => {
      r.get('set', giving(z.set(z.string()), new Set(['a'])));
      r.get('bigint', giving(z.bigint(), 1n));
      r.get('digits', giving(z.bigint().transform(String), 1n));
    });
    expect([await app.answer('/set'), await app.answer('/bigint')]).to.eql([500, 500]);
    expect(app.errors.map(({ issues }) => issues[0].path.join('.'))).to.eql(['user.id', 'user.id']);
    await app.get('/digits').expect({ user: { id: '1' } });
  });
});
