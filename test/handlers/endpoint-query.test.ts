import { expect } from 'chai';
import { endpoint, guard } from 'koa-orion';
import { z } from 'zod';
import { onEveryHost } from '../support/hosts.js';

onEveryHost('params.query without a schema', (host) => {
  async function get(target, url) {
    const app = await host.serve((r) => r.get('x/:id', target));
    return JSON.parse((await app.send('GET', url)).text);
  }

  for (const [search, query] of [
    ['', {}],
    ['?a=1&a=2&b=x', { a: ['1', '2'], b: 'x' }],
  ]) {
    it(`is kept by a copy of the params, for "${search}"`, async () => {
      const copy = endpoint({ call: ({ params }) => ({ ...params }) });
      expect(await get(copy, `/x/7${search}`)).to.eql({ path: { id: '7' }, query });
    });

    it(`can be replaced, for "${search}"`, async () => {
      const replace = endpoint({
        before: ({ params }) => void (params.query = { c: 'new' }),
        call: ({ params, ctx }) => [params.query, ctx.query],
      });
      expect(await get(replace, `/x/7${search}`)).to.eql([{ c: 'new' }, query]);
    });

    it(`reaches a guard, for "${search}"`, async () => {
      const copy = guard({ call: ({ params }) => ({ copy: { ...params } }) });
      const show = endpoint.use(copy)({ call: ({ ctx }) => ctx.state.copy });
      expect(await get(show, `/x/7${search}`)).to.eql({ path: { id: '7' }, query });
    });

    it(`reaches onInvalid, for "${search}"`, async () => {
      const show = endpoint({
        params: { path: z.object({ id: z.uuid() }) },
        call: () => 'valid',
        onInvalid: ({ values }) => values,
      });
      expect(await get(show, `/x/7${search}`)).to.eql({ path: { id: '7' }, query });
    });
  }
});
