import { Readable } from 'node:stream';
import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import { onEveryHost, serve } from '../support/hosts.js';

onEveryHost('a handler that writes to ctx.res', ({ serve }) => {
  it('answers 200, unless it sets a status', async () => {
    const app = await serve((r) => {
      r.get('now', (ctx) => void ctx.res.end('Hello'));
      r.get('awaited', async (ctx) => void ctx.res.end(await 'Hello'));
      r.get('piped', (ctx) => {
        ctx.respond = false;
        Readable.from(['Hello']).pipe(ctx.res);
      });
      r.get('node', (ctx) => void Object.assign(ctx.res, { statusCode: 404 }).end('None'));
      r.get('koa', (ctx) => void Object.assign(ctx, { status: 404 }).res.end('None'));
    });
    const answers = ['now', 'awaited', 'piped', 'node', 'koa'].map((it) => app.answer(`/${it}`));
    expect(await Promise.all(answers)).to.eql(['Hello', 'Hello', 'Hello', 404, 404]);
  });

  it('answers 200 after it has read ctx.status, or in an endpoint with a before hook', async () => {
    const writes = async (ctx) => void ctx.res.end(await String(ctx.status));
    const hooked = endpoint({ before: async () => {}, call: ({ ctx }) => writes(ctx) });
    const app = await serve((r) => r.get('plain', writes).get('hooked', hooked));
    await app.get('/plain').expect(200, '404');
    await app.get('/hooked').expect(200, '404');
  });

  it('does not end the process with a write that comes too late', async () => {
    let late;
    const app = await serve((r) => {
      r.get('late', (ctx) => {
        ctx.res.write('foo');
        late = () => ctx.res.end('bar');
      });
    });
    expect(await app.answer('/late')).to.equal('foo');
    late();
    expect(await app.answer('/late')).to.equal('foo');
  });

  it('has nothing added if it does not end the response', async () => {
    const writes = (ctx) => ctx.res.write('foo');
    const app = await serve((r) => {
      r.get('now', writes);
      r.get('awaited', async (ctx) => writes(await ctx));
      r.get('middleware', (ctx) => writes(Object.assign(ctx, { status: 200 })), writes);
      r.get('flushed', (ctx) => ctx.flushHeaders());
    });
    for (const path of ['/now', '/awaited', '/middleware']) await app.get(path).expect(200, 'foo');
    await app.get('/flushed').expect(200, '');
  });

  it('has the connection cut if it then throws', async () => {
    const app = await serve((r) =>
      r.get('x', async (ctx) => {
        ctx.app.silent = true;
        await new Promise((resolve) => ctx.res.write('half', resolve));
        throw new Error('Broken');
      }),
    );
    expect((await app.send('GET', '/x').catch((error) => error)).code).to.equal('ECONNRESET');
  });

  it('leaves ctx.status at Koa’s 404 until then, also after next() or a throw', async () => {
    const seen = [];
    const app = await serve((r) => {
      r.use((ctx, next) => next().catch(() => seen.push(ctx.res.statusCode)));
      r.get('reads', (ctx) => String(ctx.status));
      r.get('passes', (ctx, next) => next());
      r.get('throws', (ctx) => ctx.throw(500));
    });
    const answers = ['reads', 'passes', 'throws'].map((it) => app.answer(`/${it}`));
    expect([await Promise.all(answers), seen]).to.eql([['404', 404, 404], [404]]);
  });
});

onEveryHost('a rejection with nothing', ({ serve }) => {
  it('is a 500, and not a request without an answer', async () => {
    const app = await serve((r) =>
      r
        .get('handler', () => Promise.reject())
        .get(
          'middleware',
          () => Promise.reject(null),
          () => '',
        ),
    );
    expect([await app.answer('/handler'), await app.answer('/middleware')]).to.eql([500, 500]);
  });
});

describe('a handler that writes to ctx.res', () => {
  it('has the text that it returns added', async () => {
    const app = await serve((r) => r.get('x', (ctx) => ctx.res.write('foo') && 'bar'));
    expect(await app.answer('/x')).to.equal('foobar');
  });
});
