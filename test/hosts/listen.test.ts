import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { events, orion } from 'koa-orion';
import { defer } from '../support/cleanup.js';
import { start, until } from '../support/http.js';
import { launch } from '../support/processes.js';
import { project } from '../support/project.js';
import { connect, dial } from '../support/sockets.js';

const LAST_CHUNK = /\r\n0\r\n\r\n$/;

async function listening(draw, options = {}) {
  const server = orion(draw).listen({ port: 0, host: '127.0.0.1', ...options });
  // So that no connection ends by being left alone.
  server.keepAliveTimeout = 600_000;
  await once(server, 'listening');
  return { ...(await start(server)), close: () => once(server.close(), 'close') };
}

async function ask(port, path) {
  const client = await dial(port);
  client.socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  return client;
}

/** What a handler waits at, until the test opens it. */
function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  const it = {
    open,
    reached: false,
    pass: () => {
      it.reached = true;
      return opened;
    },
  };
  return it;
}

describe("listen's proxy option", () => {
  const draw = (app) => app.root((ctx) => ctx.routes.rootUrl());
  const headers = { Host: 'a.test', 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'b.test' };

  it('decides whether X-Forwarded headers are believed', async () => {
    expect(await (await listening(draw)).answer('/', headers)).to.equal('http://a.test/');
    const trusting = await listening(draw, { proxy: true });
    expect(await trusting.answer('/', headers)).to.equal('https://b.test/');
  });

  it("refuses a string, as 'false' would turn it on", () => {
    expect(() => orion(draw).listen({ proxy: 'false' })).to.throw('proxy must be true or false');
  });
});

describe('close() on the server from listen', () => {
  it('ends connections that are idle or were never used', async () => {
    const app = await listening((r) => r.root(() => 'ok'));
    const [unused, idle] = [await dial(app.port), await ask(app.port, '/')];
    await idle.heard('ok');
    await Promise.all([app.close(), unused.closed, idle.closed]);
  });

  it('lets requests finish, begun answers too, and then ends their connections', async () => {
    const [slow, begun] = [gate(), gate()];
    const app = await listening((r) => {
      r.get('slow', () => slow.pass().then(() => 'done'));
      r.get('begun', async function* () {
        yield 'first';
        await begun.pass();
        yield 'last';
      });
    });
    const [unused, one, two] = [
      await dial(app.port),
      await ask(app.port, '/slow'),
      await ask(app.port, '/begun'),
    ];
    await until(() => slow.reached && begun.reached);
    const closing = app.close();
    await unused.closed;
    slow.open();
    begun.open();
    expect(await one.closed).to.match(/Connection: close.*done$/s);
    expect(await two.closed)
      .to.include('last')
      .and.match(LAST_CHUNK);
    await closing;
  });

  it('sends the whole of a large answer to a slow client', async () => {
    const body = 'a'.repeat(20_000_000);
    let res;
    const app = await listening((r) =>
      r.root((ctx) => {
        res = ctx.res;
        return body;
      }),
    );
    const [unused, slow] = [await dial(app.port), await ask(app.port, '/')];
    slow.socket.pause();
    await until(() => res?.writableEnded);
    const closing = app.close();
    await unused.closed;
    slow.socket.resume();
    expect((await slow.closed).length).to.be.above(body.length);
    await closing;
  });

  it('ends event streams in good order, one that starts afterwards too', async () => {
    const late = gate();
    const signals = [];
    const news = () =>
      events(async function* ({ signal }) {
        signals.push(signal);
        yield 'first';
        await once(signal, 'abort');
      });
    const app = await listening((r) =>
      r.get('now', news).get('late', () => late.pass().then(news)),
    );
    const clients = [await ask(app.port, '/now'), await ask(app.port, '/late')];
    await until(() => late.reached && signals.length === 1);
    const closing = app.close();
    expect(await clients[0].closed).to.match(LAST_CHUNK);
    late.open();
    expect(await clients[1].closed).to.match(LAST_CHUNK);
    await closing;
    await until(() => signals.every(({ aborted }) => aborted));
  });

  it('drops an event stream whose client has stopped reading', async () => {
    let res;
    function* flood() {
      for (;;) yield 'a'.repeat(100_000);
    }
    const app = await listening((r) =>
      r.root((ctx) => {
        res = ctx.res;
        return events(flood);
      }),
    );
    (await ask(app.port, '/')).socket.pause();
    await until(() => res?.writableNeedDrain);
    await app.close();
    await until(() => res.destroyed);
  });
});

describe("the docs' way to shut down a server of one's own", () => {
  const page = readFileSync('docs/deployment.md', 'utf8');
  const sample = page
    .split(/```(?:ts)?\n/)
    .find((part) => part.includes('closeAllConnections(), 10_000'));

  async function launchSample(deadline) {
    const source =
      sample.replace('listen(3000)', "listen(0, '127.0.0.1')").replace('10_000', deadline) +
      `server.keepAliveTimeout = 600_000;
      server.on('listening', () => console.log('http://localhost:' + server.address().port));`;
    const app = await launch(['app.mjs'], { cwd: project({ 'app.mjs': source }) });
    defer(() => app.stop());
    return app;
  }

  it('ends sockets, event streams and idle connections without its deadline', async () => {
    const app = await launchSample('600_000');
    const [stream, idle] = [await ask(app.port, '/clock'), await ask(app.port, '/none')];
    const peer = await connect(app.port, '/hello');
    await Promise.all([stream.heard('data:'), idle.heard('Not Found')]);
    expect(await app.stop('SIGTERM')).to.eql([0, null]);
    expect((await peer.closed)[0]).to.equal(1001);
    expect(await stream.closed).to.match(LAST_CHUNK);
  }).timeout(60_000);

  it('drops a request that never ends, at its deadline', async () => {
    const app = await launchSample('100');
    (await dial(app.port)).socket.write('GET / HTTP/1.1\r\n');
    await app.get('/none').expect(404);
    expect(await app.stop('SIGTERM')).to.eql([0, null]);
  }).timeout(60_000);
});

describe("the close method of listen's server", () => {
  it('can be passed on as a function', async () => {
    const { server } = await listening((app) => app.root(() => 'ok'));
    const { close } = server;
    await new Promise((resolve) => close(resolve));
    expect(server.listening).to.equal(false);
  });
});
