import { expect } from 'chai';
import Koa from 'koa';
import { endpoint, orion } from 'koa-orion';
import { toFetch } from 'koa-orion/fetch';
import { z } from 'zod';
import { generate, rejection, serve } from './clients.js';

const seen = (ctx) => ({ method: ctx.method, url: ctx.url, headers: ctx.headers });

describe("a generated client's requests", () => {
  it('fill optional parts, and refuse a param that is missing or has no place', async () => {
    const { api } = await serve((r) => r.get('u/:id/log{/:year{/:month}}', seen));
    const url = async (path) => (await api.u.log.orThrow({ path })).url;
    expect(await url({ id: 1 })).to.equal('/u/1/log');
    expect(await url({ id: 1, year: 2020, month: undefined })).to.equal('/u/1/log/2020');
    expect(await url({ id: 1, year: 2020, month: 3 })).to.equal('/u/1/log/2020/3');
    expect((await rejection(url({}))).message).to.equal('u.log() needs path.id.');
    expect((await rejection(url({ id: '..' }))).message).to.include('u.log() cannot use ".."');
    for (const id of [NaN, {}, '']) {
      expect((await rejection(url({ id }))).message).to.match(/cannot use ".*" for path\.id/);
    }
    expect((await rejection(url({ id: 1, month: 3 }))).message).to.include(
      'cannot use "3" for path.month',
    );
  });

  it('take params that are named like the keys of every object', async () => {
    const { api } = await serve((r) => r.get('a/:constructor{/:toString}', seen));
    expect((await api.a.show.orThrow({ path: { constructor: 1 } })).url).to.equal('/a/1');
    expect((await rejection(api.a.show())).message).to.include('needs path.constructor');
  });

  it('add the extension that a route needs, and escape no more than they must', async () => {
    const { api } = await serve((r) => {
      r.get('one/:id', seen, { format: 'json' }).get('two', seen, { format: ['json', 'map'] });
    });
    expect((await api.one.show.orThrow({ path: { id: 'a-b.c' } })).url).to.equal(
      '/one/a-b%2Ec.json',
    );
    expect((await api.two.orThrow({ path: { format: 'json' } })).url).to.equal('/two.json');
  });

  it('use any method of a route that has several', async () => {
    const { api } = await serve((r) =>
      r.resources('posts', { controller: { update: seen }, only: 'update' }),
    );
    const path = { postId: 1 };
    expect((await api.posts.update.orThrow({ path })).method).to.equal('PATCH');
    expect((await api.posts.update.orThrow({ path, method: 'PUT' })).method).to.equal('PUT');
  });

  it("ask for the client's headers each time, and let a call replace them", async () => {
    let count = 0;
    const headers = async () => ({
      'X-Count': ++count,
      'X-Team': 'a',
      'X-None': undefined,
      Cookie: 's=1',
    });
    const { api } = await serve((r) => r.get('a', seen), { settings: { headers } });
    expect((await api.a.orThrow()).headers)
      .to.include({ 'x-count': '1', 'x-team': 'a' })
      .and.not.have.property('x-none');
    const sent = await api.a.orThrow({ headers: { 'x-team': 'b' }, cookies: { t: 'a;b' } });
    expect(sent.headers).to.include({ 'x-count': '2', 'x-team': 'b', cookie: 't=a%3Bb; s=1' });
  });

  it('send a FormData, an empty form, a raw body, and the JSON type of the route', async () => {
    const params = { form: z.object({ a: z.string().default('none'), file: z.file().optional() }) };
    const settings = { headers: { 'Content-Type': 'application/json' } };
    const { api } = await serve(
      (r) => {
        r.post('form', endpoint({ params, call: ({ params }) => params.form }));
        r.post('raw', async (ctx) => String(await ctx.req.toArray()));
        r.post('patch', endpoint({ params: { json: z.null() }, call: ({ ctx }) => seen(ctx) }), {
          contentType: 'application/merge-patch+json',
        });
      },
      { settings },
    );
    const form = new FormData();
    form.set('a', 'b');
    expect(await api.form.create.orThrow({ form })).to.eql({ a: 'b' });
    expect(await api.form.create.orThrow({ form: {} })).to.eql({ a: 'none' });
    expect(await api.raw.create.orThrow({ body: new Blob(['a,b']).stream() })).to.equal('a,b');
    const { headers } = await api.patch.create.orThrow({ json: null });
    expect(headers['content-type']).to.equal('application/merge-patch+json');
  });

  it('go to the host and prefix of baseUrl, which toFetch does not need', async () => {
    const routes = orion((r) => {
      r.host('admin.example.com', (admin) => admin.get('stats', (ctx) => ctx.host));
      r.get('plain', (ctx) => ctx.originalUrl);
    });
    const { createClient } = await generate(routes).load();
    const fetch = toFetch(new Koa().use(orion((r) => r.mount(routes, { at: 'v1' }))));
    const api = createClient({ fetch, baseUrl: new URL('https://admin.example.com/v1/') });
    expect(await api.stats.orThrow()).to.equal('admin.example.com');
    expect(await api.plain.orThrow()).to.equal('/v1/plain');
    expect(await createClient({ fetch: toFetch(routes) }).plain.orThrow()).to.equal('/plain');
    expect((await rejection(createClient().plain())).message).to.include('needs a baseUrl');
  });

  it('reject on an abort, and on a network failure', async () => {
    const controller = new AbortController();
    const { api } = await serve((r) => {
      r.get('slow', () => new Promise(() => controller.abort()));
      r.get('broken', (ctx) => void ctx.req.socket.destroy());
    });
    expect((await rejection(api.slow({ signal: controller.signal }))).name).to.equal('AbortError');
    expect(await rejection(api.broken())).to.be.instanceOf(TypeError);
  });
});
