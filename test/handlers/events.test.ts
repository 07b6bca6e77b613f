import { EventEmitter, on, once } from 'node:events';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import compress from 'koa-compress';
import { events, html } from 'koa-orion';
import session from 'koa-session';
import { Minipass } from 'minipass';
import { onEveryHost, serve } from '../support/hosts.js';
import { until } from '../support/http.js';
import { onEveryProtocol } from './live.js';

const never = () => new Promise(() => {});

onEveryProtocol('an event stream', ({ serve }) => {
  const serveEvents = (...args) => serve((r) => r.root(() => events(...args)));

  it('sends its events, and ends with them', async () => {
    const app = await serveEvents(async function* () {
      yield { id: 1, event: 'made', data: { a: 'é' } };
      yield { data: 'text' };
    });
    const { status, headers, text, ending } = await app.fetch('/');
    expect([status, ending]).to.eql([200, 'whole']);
    expect(text).to.equal(':\n\nid: 1\nevent: made\ndata: {"a":"é"}\n\ndata: text\n\n');
    expect(headers).to.include({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache, no-transform',
      'x-accel-buffering': 'no',
    });
  });

  it('sends an html fragment as markup', async () => {
    const fragment = html`<b>${'<'}</b>`;
    const app = await serveEvents([fragment, { event: 'swap', data: fragment }]);
    expect((await app.fetch('/')).text).to.equal(
      ':\n\ndata: <b>&lt;</b>\n\nevent: swap\ndata: <b>&lt;</b>\n\n',
    );
  });

  it('sends its headers before any event, and then comments', async () => {
    const app = await serveEvents(never, { keepAlive: 5 });
    await (await app.open('/')).sees(/^(:\n\n){3}/);
  });

  it('reads Last-Event-ID, in any script', async () => {
    const app = await serveEvents(({ lastEventId }) => [{ data: [lastEventId] }]);
    const idFor = async (headers) => /\[.*\]/.exec((await app.fetch('/', headers)).text)[0];
    const asBrowser = Buffer.from('é 日本').toString('latin1');
    expect(await idFor({})).to.equal('[null]');
    expect(await idFor({ 'last-event-id': asBrowser })).to.equal('["é 日本"]');
    expect(await idFor({ 'last-event-id': 'café' })).to.equal('["café"]');
  });

  it('is held back by a client that does not read, and ended when that leaves', async () => {
    let [count, hasEnded] = [0, false];
    const app = await serveEvents(async function* () {
      try {
        for (; count < 2000; count++) yield 'x'.repeat(65_536);
      } finally {
        hasEnded = true;
      }
    });
    const response = await app.open('/');
    let before;
    await until(async () => {
      before = count;
      await sleep(30);
      return count === before;
    });
    expect([count < 1000, hasEnded]).to.eql([true, false]);
    response.leave();
    await until(() => hasEnded);
    expect(app.errors).to.eql([]);
  });

  it('tells a parked generator that the client has left, which is no error', async () => {
    let hasEnded = false;
    const app = await serveEvents(async function* ({ signal }) {
      try {
        yield 'first';
        await sleep(60_000, null, { signal });
      } finally {
        hasEnded = true;
      }
    });
    const response = await app.open('/');
    await response.sees(/first/);
    response.leave();
    await until(() => hasEnded);
    await sleep(10);
    expect(app.errors).to.eql([]);
  });

  it('reports a finally that fails', async () => {
    const error = new Error('Broken');
    const app = await serveEvents(async function* ({ signal }) {
      try {
        await once(signal, 'abort');
        yield 'too late';
      } finally {
        await Promise.reject(error);
      }
    });
    (await app.open('/')).leave();
    await until(() => app.errors.length > 0);
    expect(app.errors).to.eql([error]);
  });

  for (const error of [new Error('Broken'), new DOMException('Of its own', 'AbortError')]) {
    it(`reports a generator’s ${error.name}, and cuts the connection`, async () => {
      const steps = new EventEmitter();
      const app = await serveEvents(async function* () {
        const go = once(steps, 'go');
        yield 'first';
        await go;
        throw error;
      });
      const response = await app.open('/');
      await response.sees(/first/);
      steps.emit('go');
      expect((await response.rest()).ending).to.equal('cut');
      await sleep(10);
      expect(app.errors).to.eql([error]);
    });
  }

  it('does not start for HEAD, or for a client that has left', async () => {
    let [starts, arrived, unwound] = [0, false, false];
    const feed = events(() => {
      starts++;
      return never();
    });
    const app = await serve((r) => {
      r.use((ctx, next) => next().then(() => sleep(5)));
      r.root(() => feed);
      r.use((ctx, next) => next().then(() => (unwound = true)));
      r.get('slow', async (ctx) => {
        arrived = true;
        await once(ctx.res, 'close');
        return feed;
      });
    });
    const { status, headers } = await app.fetch('/', {}, 'HEAD');
    expect([status, headers['content-length']]).to.eql([200, undefined]);
    expect(headers['content-type']).to.match(/^text\/event-stream/);
    const { leave } = app.request('/slow');
    await until(() => arrived);
    leave();
    await until(() => unwound);
    await sleep(20);
    expect([starts, app.errors]).to.eql([0, []]);
  });

  const emitting = (use) => () => {
    const bus = new EventEmitter();
    return [use(bus), (it) => bus.emit('x', it), () => bus.listenerCount('x') === 0];
  };
  const writing = (make) => () => {
    const stream = make({ objectMode: true });
    return [stream, (it) => stream.write(it), () => stream.destroyed];
  };
  const sources = {
    'events.on': emitting((bus) => on(bus, 'x')),
    'events.on with the signal': emitting((bus) => (client) => on(bus, 'x', client)),
    'a Readable': writing((options) => new PassThrough(options)),
    'a Minipass': writing((options) => new Minipass(options)),
    'a web stream': () => {
      let queue, isOver;
      const stream = new ReadableStream({
        start: (it) => (queue = it),
        cancel: () => (isOver = true),
      });
      return [stream, (it) => queue.enqueue(it), () => isOver];
    },
  };
  for (const [name, make] of Object.entries(sources)) {
    it(`takes ${name}, and ends it when the client leaves or on HEAD`, async () => {
      let source, send, isOver;
      const app = await serve((r) =>
        r.root(() => {
          [source, send, isOver] = make();
          return events(source);
        }),
      );
      const response = await app.open('/');
      send({ id: 7, data: 'seven' });
      await response.sees(/id: 7\ndata: seven\n\n/);
      expect(isOver()).not.to.equal(true);
      response.leave();
      await until(isOver);
      await app.fetch('/', {}, 'HEAD');
      await until(isOver);
      expect(app.errors).to.eql([]);
    });
  }

  it('gets past compression at once, with the session’s cookie', async () => {
    const app = await serve((r) => {
      r.use(compress({ threshold: 0, filter: () => true }));
      r.use((ctx, next) => session({ signed: false }, ctx.app)(ctx, next));
      r.root((ctx) => {
        ctx.session.seen = true;
        ctx.set('Cache-Control', 'no-store');
        return events(async function* () {
          yield 'first';
          await never();
        });
      });
    });
    const { headers, sees } = await app.open('/', { 'accept-encoding': 'gzip' });
    await sees(/data: first/);
    expect(headers['set-cookie'][0]).to.match(/^koa\.sess=/);
    expect(headers['cache-control']).to.equal('no-store, no-transform');
  });
});

onEveryHost('a pipelined event stream', ({ serve }) => {
  it('is ended when the client leaves before its turn', async () => {
    const sources = [];
    const app = await serve((r) =>
      r.root(() => events((sources[sources.length] = new PassThrough()))),
    );
    const socket = connect(app.port, '127.0.0.1').resume();
    socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(2));
    await until(() => sources.length === 2);
    socket.destroy();
    await until(() => sources.every((it) => it.destroyed));
    expect(app.errors).to.eql([]);
  });
});

describe('the format of an event stream', () => {
  /** What a client makes of a stream, by the steps of the HTML standard. */
  function parse(text) {
    const fired = [];
    let [id, event, data] = ['', '', ''];
    for (const line of text.split(/\r\n|\r|\n/)) {
      const [, name, value] = /^([^:]*):? ?(.*)$/s.exec(line);
      if (name === 'id' && !value.includes('\0')) id = value;
      if (name === 'event') event = value;
      if (name === 'data') data += `${value}\n`;
      if (line !== '') continue;
      if (data !== '') fired.push({ id, event, data: data.slice(0, -1) });
      [event, data] = ['', ''];
    }
    return fired;
  }
  const wire = async (items, onWarning) => {
    const app = await serve((r) => r.root(() => events(items)), onWarning && { onWarning });
    return (await app.answer('/')).slice(':\n\n'.length);
  };

  it('lets no text start another field or event, and warns once of what it mends', async () => {
    const unit = fc.constantFrom(
      '\r',
      '\n',
      '\r\n',
      '\0',
      ' ',
      ':',
      'data:',
      'id: 1',
      'é',
      '\u2028',
    );
    const text = fc.string({ unit });
    const sent = fc.sample(fc.record({ id: text, event: text, data: text }), {
      seed: Number(process.env.SEED ?? 1),
      numRuns: 500,
    });
    const oneLine = (it) => it.replaceAll('\r\n', ' ').replace(/[\r\n\0]/g, ' ');
    const warnings = [];
    expect(parse(await wire(sent, (it) => warnings.push(it.message)))).to.eql(
      sent.map(({ id, event, data }) => ({
        id: oneLine(id),
        event: oneLine(event),
        data: data.replace(/\r\n?/g, '\n'),
      })),
    );
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^GET \/ \(.*events\.test\.ts:\d+.*has a line break or a NUL/);
  });

  const written = [
    [{ data: '' }, 'data: \n\n'],
    [{ data: null }, 'data: null\n\n'],
    [{ id: 0, data: 0, event: null }, 'id: 0\ndata: 0\n\n'],
    [{ id: 2n ** 64n }, 'id: 18446744073709551616\n\n'],
    [{ id: '' }, 'id: \n\n'],
    [{ event: 'ping' }, 'event: ping\ndata: \n\n'],
    [{ retry: 1500.6 }, 'retry: 1501\n\n'],
    [{ data: [1], createdAt: 0 }, 'data: [1]\n\n'],
    ['text', 'data: text\n\n'],
    [7, 'data: 7\n\n'],
  ];
  it('writes each form of event', async () => {
    for (const [item, text] of written) expect(await wire([item])).to.equal(text);
  });

  it('keeps a character whole that two chunks of bytes share', async () => {
    const bytes = Buffer.from('é');
    const source = Readable.from([bytes.subarray(0, 1), bytes.subarray(1)]);
    expect(await wire(source)).to.equal('data: é\n\n');
  });

  const refused = [
    [{ id: 1, title: 'a' }, /An event is a string or .* Got \{ id: 1, title: 'a' \}/],
    [[1, 2], /An event is/],
    [undefined, /An event is/],
    [new Date(0), /An event is/],
    [{ id: {}, data: '' }, /id must be a string or a number/],
    [{ retry: '1\ndata: x' }, /retry must be a number/],
    [{ retry: -1 }, /retry must be a number/],
    [{ data: () => {} }, /data must be a string or have a JSON form/],
  ];
  it('refuses what is no event, and ends the generator', async () => {
    for (const [item, message] of refused) {
      let hasEnded = false;
      const feed = events(async function* () {
        try {
          yield item;
        } finally {
          hasEnded = true;
        }
      });
      const app = await serve((r) => r.root(() => feed));
      expect((await app.send('GET', '/').catch((error) => error)).code).to.equal('ECONNRESET');
      await until(() => hasEnded);
      expect(app.errors.map(String)).to.have.length(1).and.match(message);
    }
  });

  it('refuses a wrong source or option', () => {
    expect(() => events('text')).to.throw(/must be an async iterable or a function/);
    expect(() => events([], { keepalive: 1 })).to.throw(/Did you mean 'keepAlive'/);
    for (const keepAlive of [0, NaN, Infinity, '1s', true]) {
      expect(() => events([], { keepAlive })).to.throw(/keepAlive must be false or milliseconds/);
    }
  });
});
