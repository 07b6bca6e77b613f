import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import compress from 'koa-compress';
import { endpoint, events, orion } from 'koa-orion';
import { toFetch } from 'koa-orion/fetch';
import { z } from 'zod';
import { koaHosts, says } from '../../support/hosts.js';
import { until } from '../../support/http.js';
import { node } from '../../support/processes.js';

const failure = (promise) =>
  promise.then(
    () => expect.fail('It did not reject.'),
    (error) => error,
  );
const bytes = (text) => new TextEncoder().encode(text);
const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();
const streaming = (body) => ({ method: 'POST', body, duplex: 'half' });

/** A stream without end, which counts the chunks that were taken from it. */
function endless() {
  const source = { taken: 0, cancelled: false };
  const stream = new ReadableStream({
    pull(controller) {
      source.taken++;
      controller.enqueue(new Uint8Array(65_536));
    },
    cancel: () => void (source.cancelled = true),
  });
  return Object.assign(source, { stream });
}

/** Gives a stream that nothing holds back the time to produce a hundred chunks. */
async function manyTurns() {
  for (let count = 0; count < 200; count++) await turn();
}

for (const { name, Koa } of koaHosts) {
  describe(`toFetch of a ${name} app`, () => {
    const fetchOf = (draw) => toFetch(Object.assign(new Koa(), { silent: true }).use(orion(draw)));

    it('takes a string, a URL, a Request or a path', async () => {
      const fetch = fetchOf((r) => r.match('*rest', (ctx) => `${ctx.method} ${ctx.href}`));
      const text = async (...args) => (await fetch(...args)).text();
      expect(await text('https://a.test:8443/x?y=é#z')).to.equal(
        'GET https://a.test:8443/x?y=%C3%A9',
      );
      expect(await text(new URL('http://[::1]/x'))).to.equal('GET http://[::1]/x');
      expect(await text('/x', { method: 'put' })).to.equal('PUT http://localhost/x');
      const request = new Request('http://a.test/x', { method: 'POST' });
      expect(await text(request, { method: 'DELETE' })).to.equal('DELETE http://a.test/x');
      expect((await fetch('/x?y#z')).url).to.equal('http://localhost/x?y');
      expect((await failure(fetch('file:///x'))).message).to.include('Got file:');
      expect(await failure(fetch('no url'))).to.be.instanceOf(TypeError);
    });

    it('sends every kind of body, with its length where that is known', async () => {
      const fetch = fetchOf((r) =>
        r.match('x', async (ctx) => [ctx.get('Content-Length'), await textOf(ctx.req)]),
      );
      const cases = [
        ['é', ['2', 'é']],
        ['', ['0', '']],
        [bytes('abc').subarray(1), ['2', 'bc']],
        [bytes('abc').buffer, ['3', 'abc']],
        [new Blob(['abc']), ['3', 'abc']],
        [new URLSearchParams({ a: 'é' }), ['8', 'a=%C3%A9']],
        [ReadableStream.from(['a', '', 'b'].map(bytes)), ['', 'ab']],
      ];
      for (const [body, expected] of cases) {
        const response = await fetch('/x', { method: 'DELETE', body, duplex: 'half' });
        expect(await response.json()).to.eql(expected);
      }
    });

    it('sends a form with a file', async () => {
      const upload = endpoint({
        params: { form: z.object({ text: z.file() }) },
        call: ({ params }) => params.form.text.text(),
      });
      const body = new FormData();
      body.set('text', new Blob(['a'.repeat(300_000)]), 'a.txt');
      const response = await fetchOf((r) => r.post('x', upload))('/x', { method: 'POST', body });
      expect(await response.text()).to.equal('a'.repeat(300_000));
    });

    it('rejects a body that does not match its Content-Length', async () => {
      const fetch = fetchOf((r) => r.post('x', (ctx) => textOf(ctx.req)));
      for (const length of ['2', '4']) {
        const init = { method: 'POST', body: 'abc', headers: { 'Content-Length': length } };
        expect((await failure(fetch('/x', init))).message).to.include('Content-Length');
      }
    });

    it('keeps cookies apart, and leaves out the headers of the connection', async () => {
      const fetch = fetchOf((r) =>
        r.get('x', (ctx) => {
          ctx.cookies.set('a', ctx.cookies.get('in'), { expires: new Date(0), secure: true });
          ctx.cookies.set('b', '2');
          return new Response('ok', { status: 201, statusText: 'Made' });
        }),
      );
      const response = await fetch('https://a.test/x', { headers: { Cookie: 'in=1' } });
      expect([response.status, response.statusText]).to.eql([201, 'Made']);
      expect(response.headers.getSetCookie()).to.eql([
        'a=1; path=/; expires=Thu, 01 Jan 1970 00:00:00 GMT; secure; httponly',
        'b=2; path=/; secure; httponly',
      ]);
      expect([...response.headers.keys()]).not.to.include.oneOf([
        'connection',
        'transfer-encoding',
      ]);
    });

    it('has no body for HEAD, 204, 205 and 304', async () => {
      const fetch = fetchOf((r) =>
        r.get('x', says('abc')).get(':status', (ctx) => void (ctx.status = +ctx.params.status)),
      );
      const head = await fetch('/x', { method: 'HEAD' });
      expect([head.body, head.headers.get('Content-Length')]).to.eql([null, '3']);
      for (const status of [204, 205, 304]) {
        expect(await fetch(`/${status}`)).to.include({ status, body: null });
      }
    });

    it('returns a redirect, and rejects if it is told to follow or refuse one', async () => {
      const fetch = fetchOf((r) => r.redirect('old', '/new'));
      expect((await fetch('/old')).headers.get('Location')).to.equal('/new');
      for (const redirect of ['follow', 'error']) {
        expect((await failure(fetch('/old', { redirect }))).message).to.include('no redirects');
      }
    });

    it('compresses only when asked to, and does not decompress', async () => {
      const fetch = toFetch(
        new Koa().use(compress({ threshold: 0 })).use(orion((r) => r.root(says('abc')))),
      );
      expect(await (await fetch('/')).text()).to.equal('abc');
      const response = await fetch('/', { headers: { 'Accept-Encoding': 'gzip' } });
      expect(String(gunzipSync(await response.arrayBuffer()))).to.equal('abc');
    });

    it('streams in both directions at once', async () => {
      const fetch = fetchOf((r) => r.post('x', (ctx) => ctx.req));
      const { readable, writable } = new TransformStream();
      const writer = writable.getWriter();
      void writer.write(bytes('a'));
      const reader = (await fetch('/x', streaming(readable))).body.getReader();
      expect((await reader.read()).value).to.eql(bytes('a'));
      await writer.write(bytes('b'));
      expect((await reader.read()).value).to.eql(bytes('b'));
      await writer.close();
      expect((await reader.read()).done).to.equal(true);
    });

    it('holds a response back until it is read, and ends it when it is cancelled', async () => {
      const source = endless();
      const reader = (await fetchOf((r) => r.root(() => source.stream))('/')).body.getReader();
      await manyTurns();
      expect(source.taken).to.be.below(30);
      while (source.taken < 60) await reader.read();
      await reader.cancel();
      await until(() => source.cancelled);
    });

    it('holds a request back until it is read, and cancels it after an early response', async () => {
      const source = endless();
      let answer;
      const fetch = fetchOf((r) => r.post('x', () => new Promise((done) => (answer = done))));
      const response = fetch('/x', streaming(source.stream));
      await manyTurns();
      expect(source.taken).to.be.below(30);
      answer('enough');
      expect(await (await response).text()).to.equal('enough');
      await until(() => source.cancelled);
    });

    it('rejects with the reason of an abort, which the handler sees as a client leaving', async () => {
      const steps = [];
      const fetch = fetchOf((r) =>
        r.root(async (ctx) => {
          steps.push('in');
          await once(ctx.res, 'close');
          steps.push(ctx.writable);
        }),
      );
      expect(await failure(fetch('/', { signal: AbortSignal.abort('early') }))).to.equal('early');
      const leaving = new AbortController();
      const response = failure(fetch(new Request('http://a.test/', { signal: leaving.signal })));
      await until(() => steps.length === 1);
      gc();
      leaving.abort('late');
      expect(await response).to.equal('late');
      await until(() => steps.length === 2);
      expect(steps).to.eql(['in', false]);
    });

    it('ends an event stream on an abort', async () => {
      let ended = false;
      async function* news({ signal }) {
        yield 'first';
        await once(signal, 'abort');
        ended = true;
      }
      const leaving = new AbortController();
      const response = await fetchOf((r) => r.root(() => events(news)))('/', leaving);
      const reading = async () => {
        for await (const chunk of response.body) {
          if (Buffer.from(chunk).includes('first')) leaving.abort('enough');
        }
      };
      expect(await failure(reading())).to.equal('enough');
      await until(() => ended);
    });

    it('lets other work run while an endless response is read', async () => {
      const leaving = new AbortController();
      const response = await fetchOf((r) => r.root(() => endless().stream))('/', leaving);
      setTimeout(() => leaving.abort('timer'));
      expect(await failure(response.body.pipeTo(new WritableStream()))).to.equal('timer');
    });

    it('fails with a TypeError if either side breaks off', async () => {
      const fetch = fetchOf((r) => {
        r.get('closed', (ctx) => void ctx.req.socket.destroy());
        r.post('upload', (ctx) => textOf(ctx.req));
        r.get('half', async function* (ctx) {
          yield 'half';
          await until(() => ctx.res.headersSent);
          throw new Error('Broken');
        });
      });
      expect(await failure(fetch('/closed'))).to.be.instanceOf(TypeError);
      expect(await failure((await fetch('/half')).text())).to.be.instanceOf(TypeError);
      const cause = new Error('No more');
      const broken = new ReadableStream({ pull: (controller) => controller.error(cause) });
      expect((await failure(fetch('/upload', streaming(broken)))).cause).to.equal(cause);
    });

    it('gives the app a socket with the usual settings, and no address', async () => {
      const fetch = fetchOf((r) =>
        r.root((ctx) => {
          ctx.req.setTimeout(0);
          ctx.socket.setNoDelay(true).setKeepAlive(true);
          return [ctx.ip];
        }),
      );
      expect(await (await fetch('/')).json()).to.eql(['']);
    });
  });
}

describe('toFetch of routes', () => {
  it('has request ids and rendered errors, and refuses a websocket', async () => {
    const fetch = toFetch(orion((r) => r.ws('live', () => {})));
    const missing = await fetch('/none', { headers: { Accept: 'application/json' } });
    expect((await missing.json()).error.name).to.equal('Not Found');
    expect(missing.headers.has('X-Request-Id')).to.equal(true);
    const headers = { Connection: 'Upgrade', Upgrade: 'websocket' };
    expect((await fetch('/live', { headers })).status).to.equal(426);
  });

  it('refuses anything else', () => {
    for (const wrong of [undefined, {}, () => {}]) {
      expect(() => toFetch(wrong)).to.throw('must be a Koa app, or the routes');
    }
  });

  it('opens no port, and lets the process end with an event stream still open', async () => {
    const script = `
      import { Server } from 'node:net';
      import { events, orion } from 'koa-orion';
      import { toFetch } from 'koa-orion/fetch';
      Server.prototype.listen = () => process.exit(1);
      async function* never() { await new Promise(() => {}); }
      const fetch = toFetch(orion((r) => r.root(() => 'ok').get('news', () => events(never))));
      console.log(await (await fetch('/')).text(), (await fetch('/news')).status);`;
    const args = ['--input-type=module', '--eval', script];
    const { status, stdout, stderr } = await node(args, { timeout: 15_000 });
    expect([status, stdout, stderr]).to.eql([0, 'ok 200\n', '']);
  });
});
