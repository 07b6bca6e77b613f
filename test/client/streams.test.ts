import { once } from 'node:events';
import { expect } from 'chai';
import { channel, endpoint, events, guard } from 'koa-orion';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { until } from '../support/http.js';
import { collect, rejection, serve } from './clients.js';

const emitting = (source) =>
  endpoint({
    emits: z.string(),
    errors: { Gone: 410 },
    call: (request) => events(source(request)),
  });

/** A stream that sends one event and then waits, with a count of the open connections. */
async function endless() {
  const state = { open: 0 };
  const source = () =>
    async function* ({ signal }) {
      state.open++;
      signal.addEventListener('abort', () => state.open--);
      yield 'first';
      await once(signal, 'abort');
    };
  return { state, ...(await serve((r) => r.get('feed', emitting(source)))) };
}

/** Sends these texts, one for each connection, and breaks the connection after each. */
function breaking(texts, requests = []) {
  return (ctx, next) => {
    requests.push(Buffer.from(ctx.get('Last-Event-ID'), 'latin1').toString());
    const text = texts.shift();
    if (text === undefined) return next();
    if (typeof text === 'number') return void (ctx.status = text);
    ctx.respond = false;
    ctx.res.writeHead(200, { 'Content-Type': 'text/event-stream' });
    ctx.res.write(text, () => ctx.req.socket.end());
  };
}

describe("a generated client's events", () => {
  const FIRST = 'retry: 1\nid: é1\ndata: "a"\n\n';
  const last = emitting(() => ['last']);

  it('arrive with their names and ids, however long they are', async () => {
    const long = 'é\n😀'.repeat(50_000);
    const source = ({ ctx }) => [
      { id: 1, data: ctx.get('X-Team') },
      { event: 'big', data: long },
    ];
    const { api } = await serve((r) => r.get('feed', emitting(source)), {
      settings: { headers: { 'X-Team': 'a' } },
    });
    expect(await collect(await api.feed.orThrow())).to.eql([
      { event: 'message', id: '1', data: 'a' },
      { event: 'big', id: '1', data: long },
    ]);
  });

  it('are text where there is no schema', async () => {
    const { api } = await serve((r) => r.get('feed', () => events(['a\nb'])));
    expect((await collect(await api.feed.orThrow()))[0].data).to.equal('a\nb');
  });

  it('resume after the last whole event, also past a 503', async () => {
    const requests = [];
    const before = breaking([`${FIRST}id: 2\ndata: "cut`, 503], requests);
    const { api } = await serve((r) => r.get('feed', last), { before });
    const all = await collect(await api.feed.orThrow({ lastEventId: '0' }));
    expect(all.map(({ data }) => data)).to.eql(['a', 'last']);
    expect(requests).to.eql(['0', 'é1', 'é1']);
  });

  it('give up after five failed tries', async () => {
    const requests = [];
    const before = breaking([FIRST, ...Array(9).fill(503)], requests);
    const { api } = await serve((r) => r.get('feed', last), { before });
    expect(await rejection(collect(await api.feed.orThrow()))).to.include({ status: 503 });
    expect(requests).to.have.length(6);
  });

  it('throw the error with which the server refuses to resume', async () => {
    const gone = emitting(({ errors }) => {
      throw new errors.Gone();
    });
    const { api } = await serve((r) => r.get('feed', gone), { before: breaking([FIRST]) });
    expect(await rejection(collect(await api.feed.orThrow()))).to.include({ name: 'Gone' });
    expect((await api.feed()).error).to.include({ name: 'Gone' });
  });

  it('do not repeat a POST, or a call with reconnect: false', async () => {
    const requests = [];
    const before = breaking([FIRST, FIRST], requests);
    const { api } = await serve((r) => r.get('feed', last).post('feed', last), { before });
    for (const open of [api.feed.create.orThrow, () => api.feed.orThrow({ reconnect: false })]) {
      expect(await rejection(collect(await open()))).to.be.instanceOf(TypeError);
    }
    expect(requests).to.have.length(2);
  });

  it('go on after the end with reconnect: true, until a 204', async () => {
    const before = (ctx, next) => (ctx.get('Last-Event-ID') === '3' ? (ctx.status = 204) : next());
    const source = ({ ctx }) => [{ id: Number(ctx.get('Last-Event-ID')) + 1, retry: 1, data: '' }];
    const { api } = await serve((r) => r.get('feed', emitting(source)), { before });
    const all = await collect(await api.feed.orThrow({ reconnect: true }));
    expect(all.map(({ id }) => id)).to.eql(['1', '2', '3']);
  });

  for (const [how, leave] of Object.entries({
    'a break': async (stream) => {
      for await (const { data } of stream) if (data === 'first') break;
    },
    'close(), before any loop': (stream) => stream.close(),
    'close(), while the loop waits': async (stream) => {
      const seen = [];
      const reading = collect(stream, seen);
      await until(() => seen.length === 1);
      stream.close();
      await reading;
    },
    'an abort': async (stream, controller) => {
      const reading = rejection(collect(stream));
      controller.abort();
      expect((await reading).name).to.equal('AbortError');
    },
  })) {
    it(`end the connection on ${how}`, async () => {
      const { api, state } = await endless();
      const controller = new AbortController();
      const stream = await api.feed.orThrow({ signal: controller.signal });
      await until(() => state.open === 1);
      await leave(stream, controller);
      await until(() => state.open === 0);
    });
  }
});

for (const [name, Socket] of Object.entries({ ws: WebSocket, Node: globalThis.WebSocket })) {
  (Socket ? describe : describe.skip)(
    `a generated client's channels, with the WebSocket of ${name}`,
    () => {
      async function chatting(headers = { 'X-Team': 'a' }) {
        const closes = [];
        const team = guard({ params: { headers: z.object({ 'X-Team': z.string() }) } });
        const chat = channel({
          params: { path: z.object({ room: z.string() }) },
          receives: z.object({ text: z.string() }),
          sends: z.string(),
          errors: { TooRude: 4001 },
          onOpen: ({ send, params }) => send(params.path.room),
          onMessage({ send, errors, socket }, { text }) {
            if (text === 'rude') throw new errors.TooRude();
            if (text === 'bye') socket.close(1000);
            else if (text === 'drop') socket.terminate();
            else send(text);
          },
          onClose: (_, code) => closes.push(code),
        });
        const settings = { WebSocket: Socket, headers };
        const { api } = await serve((r) => r.ws('chat/:room', team, chat), { settings });
        return {
          closes,
          connect: (more = {}) => api.chat.connect({ path: { room: 'a b' }, ...more }),
        };
      }

      it('keep messages until they are read, and end with the socket', async () => {
        const chat = await (await chatting()).connect();
        chat.send({ text: 'hi' });
        chat.send({ text: 'bye' });
        expect(await chat.next()).to.eql({ done: false, value: 'a b' });
        expect(await collect(chat)).to.eql(['hi']);
        expect(() => chat.send({ text: 'late' })).to.throw('chat.connect() is closed.');
      });

      it('throw the error that closed the socket', async () => {
        const { connect } = await chatting();
        for (const [text, error] of [
          ['rude', { name: 'TooRude', status: 4001 }],
          [1, { name: 'ValidationError', status: 1007 }],
          ['drop', { name: 'ConnectionClosed', status: 1006 }],
        ]) {
          const chat = await connect();
          chat.send({ text });
          expect(await rejection(collect(chat))).to.include(error);
        }
      });

      it('close on a break and on an abort', async () => {
        const { connect, closes } = await chatting();
        for await (const room of await connect()) if (room === 'a b') break;
        const controller = new AbortController();
        const reading = rejection(collect(await connect({ signal: controller.signal })));
        controller.abort();
        expect((await reading).name).to.equal('AbortError');
        await until(() => closes.length === 2);
        expect(closes).to.eql([1000, 1000]);
      });

      it('reject if the handshake is refused', async () => {
        const { connect } = await chatting({});
        expect((await rejection(connect())).message).to.equal('chat.connect() could not connect.');
      });
    },
  );
}
