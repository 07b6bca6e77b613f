import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { onEveryHost } from '../support/hosts.js';
import { until } from '../support/http.js';

const PACKED_FORM = {
  'content-type': 'application/x-www-form-urlencoded',
  'content-encoding': 'gzip',
};
const HEADER = 'X-HTTP-Method-Override';
const draw = (r) =>
  r.match('x', (ctx) =>
    [ctx.method, ctx.request.originalMethod, ctx.request.body?.title].join(' ').trim(),
  );

onEveryHost('method override', ({ serve }) => {
  it('reads the header on POST, by default', async () => {
    const app = await serve(draw);
    await app.post('/x').set(HEADER, 'delete').expect('DELETE POST');
    await app.post('/x').set(HEADER, ['PUT', 'DELETE']).expect('PUT POST');
    await app.post('/x').set(HEADER, 'TRACE').expect('POST');
    await app.get('/x').set(HEADER, 'DELETE').expect('GET');
    await app.post('/x?_method=PUT').expect('POST');
  });

  it('can be turned off, or on for other methods', async () => {
    await (
      await serve(draw, { methodOverride: false })
    )
      .post('/x')
      .set(HEADER, 'PUT')
      .expect('POST');
    await (
      await serve(draw, { methodOverride: { from: ['put'] } })
    )
      .put('/x')
      .set(HEADER, 'PATCH')
      .expect('PATCH PUT');
  });

  it('reads _method in the query or a form, which stays readable', async () => {
    const app = await serve(draw, { methodOverride: { param: true } });
    await app.post('/x?_method=put&_method=delete').expect('PUT POST');
    await app.post('/x').send('_method=PATCH&_method=PUT&title=Hi').expect('PATCH POST Hi');
    await app.post('/x').send('_method[a]=PATCH').expect('POST');
    await app.post('/x').send({ _method: 'PUT' }).expect('POST');
    await app
      .post('/x')
      .send(`title=${'a'.repeat(2 ** 20)}`)
      .expect(413);
    await app
      .post('/x')
      .set('Content-Encoding', 'gzip')
      .send('_method=PUT')
      .expect(400, /cannot be read/);
  });

  it('refuses a packed form that is over the limit and has a bad checksum', async () => {
    const app = await serve(draw, { methodOverride: { param: true } });
    const packed = gzipSync(`a=${'a'.repeat(2 ** 20)}`);
    packed[packed.length - 5] ^= 1;
    expect((await app.send('POST', '/x', PACKED_FORM, packed)).status).to.be.oneOf([400, 413]);
    expect((await app.send('POST', '/x', PACKED_FORM, gzipSync('_method=PUT'))).text).to.equal(
      'PUT POST',
    );
  });

  it('unwinds when the client leaves in the middle of a packed form', async () => {
    const app = await serve(draw, { methodOverride: { param: true } });
    const headers = { ...PACKED_FORM, 'content-length': 1000 };
    const post = request({
      host: '127.0.0.1',
      port: app.port,
      method: 'POST',
      path: '/x',
      headers,
    });
    post.on('error', () => {}).write(gzipSync('title=Hi').subarray(0, 12));
    await once(app.server, 'request');
    post.destroy();
    await until(() => app.errors.some(({ message }) => message.includes('cut short')));
  });

  it('never consumes a multipart stream', async () => {
    const app = await serve((r) => r.post('x', async (ctx) => (await ctx.req.toArray()).join('')), {
      methodOverride: { param: true },
    });
    await app
      .post('/x')
      .field('_method', 'PUT')
      .expect(200, /name="_method"/);
  });

  it('leaves the form of a request for another part of the app unread', async () => {
    const app = await serve(
      draw,
      { methodOverride: { param: true } },
      { rest: (req) => `${req.method} ${req.readableDidRead}` },
    );
    await app.post('/other').send('_method=PUT').expect('POST false');
  });

  it('sends a whole response to a POST that asks for HEAD', async () => {
    const app = await serve(draw);
    const { status, text } = await app.send('POST', '/x', { [HEADER]: 'HEAD' });
    expect([status, text]).to.eql([200, '']);
  });
});
