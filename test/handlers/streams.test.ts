import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { constants, createGzip } from 'node:zlib';
import { expect } from 'chai';
import { renderErrors } from 'koa-orion';
import { onEveryHost, serve } from '../support/hosts.js';
import { until } from '../support/http.js';

const slowly = async (ctx, next) => {
  await next();
  await sleep(20);
};
const missing = () => createReadStream('/no/such/file');
const failsAfter = (ms, ...chunks) =>
  Readable.from(
    (async function* () {
      yield* chunks;
      await sleep(ms);
      throw new Error('Broken');
    })(),
  );

onEveryHost('a body stream', ({ name: host, serve }) => {
  const failingAtOnce = {
    'a missing file': missing,
    'a web stream': () => new ReadableStream({ pull: (it) => it.error(new Error('Broken')) }),
    'a stream that has failed already': async () => {
      const stream = new PassThrough().on('error', () => {}).destroy(new Error('Broken'));
      await sleep(1);
      return stream;
    },
    'a stream that is destroyed in silence': () => {
      const stream = new PassThrough();
      setImmediate(() => stream.destroy());
      return stream;
    },
    'a stream that fails as it becomes readable': () => {
      const stream = new PassThrough().end('half');
      return stream.once('readable', () => stream.destroy(new Error('Broken')));
    },
    'a stream of objects': () => Readable.from([{ not: 'bytes' }]),
    'a stream that takes its time': () => failsAfter(160),
    'ctx.body': (ctx) => void (ctx.body = failsAfter(1)),
    'ctx.body, while the handler is still at work': async (ctx) => {
      ctx.body = missing();
      await sleep(20);
    },
    'a web stream at ctx.body': (ctx) => {
      ctx.body = new ReadableStream({ pull: (it) => it.error(new Error('Broken')) });
    },
    'ctx.body, before a throw': (ctx) => {
      ctx.body = failsAfter(1);
      throw new Error('Broken');
    },
  };
  for (const [name, handler] of Object.entries(failingAtOnce)) {
    it(`gives an error status if it fails before its first byte: ${name}`, async () => {
      const app = await serve((r) => r.use(slowly).get('x', handler));
      const missingFiles = ['a missing file', 'ctx.body, while the handler is still at work'];
      // Koa 2 itself turns ENOENT into a 404.
      const status = host.startsWith('Koa 2') && missingFiles.includes(name) ? 404 : 500;
      expect(await app.answer('/x')).to.equal(status);
      expect(app.errors).not.to.eql([]);
    });
  }

  it('is owned where middleware or a mounted app has set it', async () => {
    const sets = (ctx) => void (ctx.body = failsAfter(1));
    const app = await serve((r) => r.get('a', sets, () => '').mount(sets));
    expect([await app.answer('/a'), await app.answer('/b')]).to.eql([500, 500]);
  });

  it('fails through the app’s error middleware', async () => {
    const app = await serve((r) =>
      r.use(renderErrors({ verbose: false })).get('x', () => failsAfter(0)),
    );
    const { status, json } = await app.send('GET', '/x', { accept: 'application/json' });
    expect([status, json.error.name]).to.eql([500, 'Internal Server Error']);
  });

  it('cuts the connection if it fails later, and is reported once', async () => {
    const source = new PassThrough();
    const error = new Error('Broken');
    const app = await serve((r) => {
      r.get('after', () => 'ok');
      r.get('x', (ctx) => {
        // Under Express, an error that comes after the headers is logged here.
        ctx.app.onerror = (late) => app.errors.push(late);
        source.write('half');
        return source;
      });
    });
    const [response] = await once(get(`http://127.0.0.1:${app.port}/x`), 'response');
    source.destroy(error);
    const [cut] = await once(response.resume(), 'error');
    expect(cut.code).to.equal('ECONNRESET');
    // A second report would have come by the end of another request.
    await app.answer('/after');
    expect(app.errors).to.eql([error]);
  });

  it('resets an HTTP/1.0 client, for which a close would end a whole body', async () => {
    const source = new PassThrough();
    const app = await serve((r) =>
      r.get('x', () => {
        source.write('half');
        return source;
      }),
    );
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET /x HTTP/1.0\r\n\r\n');
    await once(socket, 'data');
    source.destroy(new Error('Broken'));
    const [error] = await once(socket, 'error');
    expect(error.code).to.equal('ECONNRESET');
  });

  it('may be empty, or be written only once the middleware has unwound', async () => {
    const app = await serve((r) => {
      r.get('empty', () => Readable.from([]));
      r.use(async (ctx, next) => {
        await next();
        ctx.body.end('late');
      });
      r.get('late', () => new PassThrough());
    });
    expect([await app.answer('/empty'), await app.answer('/late')]).to.eql(['', 'late']);
  });

  it('loses nothing if it is paused and has a listener of its own', async () => {
    const paused = () =>
      Readable.from(['a', 'b'], { objectMode: false })
        .on('data', () => {})
        .pause();
    const app = await serve((r) => r.use(slowly).get('x', paused));
    expect(await app.answer('/x')).to.equal('ab');
  });

  it('cuts the connection if it is destroyed behind middleware that packs it', async () => {
    const source = new PassThrough();
    const packing = async (ctx, next) => {
      await next();
      ctx.body = ctx.body.pipe(createGzip({ flush: constants.Z_SYNC_FLUSH }));
      ctx.body.once('data', () => setImmediate(() => source.destroy())).pause();
    };
    const app = await serve((r) =>
      r.get('x', packing, () => {
        source.write('half');
        return source;
      }),
    );
    expect((await app.send('GET', '/x').catch((error) => error)).code).to.equal('ECONNRESET');
  });

  it('takes a client’s reset for no error, unlike one of its own source', async () => {
    let source;
    const app = await serve((r) =>
      r.get('x', (ctx) => {
        ctx.app.onerror = (error) => app.errors.push(error);
        source = new PassThrough();
        source.write('half');
        return source;
      }),
    );
    const open = async () => {
      const socket = connect(app.port, '127.0.0.1').on('error', () => {});
      socket.write('GET /x HTTP/1.1\r\nHost: a\r\n\r\n');
      await once(socket, 'data');
      return socket;
    };
    (await open()).resetAndDestroy();
    await until(() => source.destroyed);
    await open();
    const error = Object.assign(new Error('Upstream'), { code: 'ECONNRESET' });
    source.destroy(error);
    await until(() => app.errors.includes(error));
    expect(app.errors).to.eql([error]);
  });

  it('is destroyed when the client leaves', async () => {
    let source;
    const app = await serve((r) => r.get('x', () => (source = new PassThrough())));
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET /x HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(() => source);
    socket.destroy();
    await until(() => source.destroyed);
    expect(app.errors).to.eql([]);
  });
});

// Koa 2 answers a stream's failure itself, whatever has become of it.
describe('a body stream, on Koa 3', () => {
  it('may fail unanswered once middleware has replaced it, or while that reads it', async () => {
    const replaces = async (ctx, next) => {
      await next();
      ctx.body = 'other';
      await sleep(20);
    };
    const reads = async (ctx, next) => {
      await next();
      ctx.body = await ctx.body.toArray().catch(() => 'fallback');
    };
    const half = () => failsAfter(5, 'half');
    const app = await serve((r) => r.get('a', replaces, half).get('b', reads, half));
    expect([await app.answer('/a'), await app.answer('/b')]).to.eql(['other', 'fallback']);
  });
});
