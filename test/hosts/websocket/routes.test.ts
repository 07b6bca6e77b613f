import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { channel, HttpError, orion, WebSocketController } from 'koa-orion';
import websockify from 'koa-websocket';
import { z } from 'zod';
import { expressHosts, guard, koaHosts, mark, says } from '../../support/hosts.js';
import { start, until } from '../../support/http.js';
import { attach, connect } from '../../support/sockets.js';

const attached = [...koaHosts, ...expressHosts].map((host) => ({
  name: `attach on ${host.name}`,
  async serve(draw, options) {
    const app = await host.serve(draw, options);
    attach(app.routes, app.server);
    return app;
  },
  refusal: (peer) => peer.status,
}));

const adapted = koaHosts.map(({ name, Koa }) => ({
  name: `koa-websocket on ${name}`,
  async serve(draw, options) {
    const routes = orion(draw, options);
    const app = websockify(new Koa().on('error', () => {}).use(routes));
    app.ws.use(routes.ws);
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return start(server);
  },
  refusal: async (peer) => (await peer.closed)[0] - 4000,
}));

for (const { name, serve, refusal } of [...attached, ...adapted]) {
  describe(`ws routes, through ${name}`, () => {
    it('take a function or a controller, and share a path with a page', async () => {
      class SocketController extends WebSocketController {
        main() {
          this.socket.send(`${this.params.id} ${this.routes.roomPath(2)}`);
        }
      }
      const app = await serve(
        (r) => {
          r.get('rooms/:id', says('page'), { helper: 'room' });
          r.ws('rooms/:id', (socket, ctx) =>
            socket.send(`${ctx.params.id} ${ctx.websocket === socket}`),
          );
          r.ws('named/:id', 'socket#main');
        },
        { controllers: { SocketController } },
      );
      await app.get('/rooms/1').expect('page');
      expect(await (await connect(app.port, '/rooms/a%20b?x=1')).received(1)).to.eql(['a b true']);
      expect(await (await connect(app.port, '/named/1')).received(1)).to.eql(['1 /rooms/2']);
    });

    it('are refused by constraints, middleware, params and before', async () => {
      const opened = [];
      const room = channel({
        params: { query: z.object({ user: z.string() }) },
        errors: { Banned: 403 },
        before({ params, errors, ctx }) {
          if (params.query.user === 'mal') throw new errors.Banned();
          if (params.query.user === 'late') ctx.status = 429;
        },
        onOpen: ({ params, socket }) => {
          opened.push(params.query.user);
          return socket.send('in');
        },
      });
      const app = await serve((r) =>
        r
          .get('page', says(''))
          .use(mark('m'), guard)
          .ws(':id', room, { constraints: { id: /\d+/ } }),
      );
      const headers = { authorization: 'x' };
      expect(await refusal(await connect(app.port, '/1?user=ann'))).to.equal(401);
      for (const [path, status] of Object.entries({
        '/one': 404,
        '/page': 404,
        '/1': 400,
        '/1?user=mal': 403,
        '/1?user=late': 429,
      })) {
        expect(await refusal(await connect(app.port, path, { headers })), path).to.equal(status);
      }
      await (await connect(app.port, '/1?user=ann', { headers })).received(1);
      expect(opened).to.eql(['ann']);
    });

    it('run a channel’s hooks one at a time, in order, losing nothing', async () => {
      const log = [];
      const note =
        (kind) =>
        async (_, data = '', more = '') => {
          await sleep(kind === 'open' ? 30 : log.length % 3 === 0 ? 1 : 0);
          log.push(`${kind} ${Buffer.isBuffer(data) ? data.toString('hex') : data} ${more}`.trim());
        };
      const hooks = {
        onOpen: note('open'),
        onMessage: note('text'),
        onBinary: note('binary'),
        onPing: note('ping'),
        onPong: note('pong'),
        onClose: note('close'),
      };
      const app = await serve((r) =>
        r.use((ctx, next) => sleep(20).then(next)).ws('x', channel(hooks)),
      );
      const { socket } = await connect(app.port, '/x');
      const texts = Array.from({ length: 150 }, (_, at) => `é${at}`);
      for (const text of texts) socket.send(text);
      socket.send(Buffer.from([1]));
      socket.ping('a');
      socket.pong('b');
      socket.close(1000, 'bye');
      await until(() => log.length === 155);
      expect(log).to.eql([
        'open',
        ...texts.map((text) => `text ${text}`),
        'binary 01',
        'ping 61',
        'pong 62',
        'close 1000 bye',
      ]);
    });

    it('keep messages for a function that is slow to listen', async () => {
      const app = await serve((r) =>
        r.ws('x', async (socket) => {
          await sleep(30);
          socket.on('message', (data) => socket.send(`${data}!`));
          await once(socket, 'close');
        }),
      );
      const peer = await connect(app.port, '/x');
      peer.socket.send('a');
      peer.socket.send('b');
      expect(await peer.received(2)).to.eql(['a!', 'b!']);
    });

    describe('hold events for an async function', () => {
      /** The peer has said all and gone by the time that `listen` is called. */
      async function logOf(listen, atOnce = () => {}) {
        const log = [];
        let done = false;
        const app = await serve((r) =>
          r.ws('x', async (socket) => {
            const hear = (...names) => {
              for (const name of names) socket.on(name, (data) => log.push(`${name} ${data}`));
            };
            atOnce(hear);
            await until(() => socket.readyState === socket.CLOSED);
            await listen(hear, socket);
            done = true;
          }),
        );
        const { socket } = await connect(app.port, '/x');
        socket.send('a');
        socket.ping('b');
        socket.send('c');
        socket.close(1000);
        await until(() => done && log.includes('close 1000'));
        return log;
      }

      it('that listens after the socket has closed', async () => {
        const log = await logOf((hear) => hear('close', 'ping', 'message'));
        expect(log).to.eql(['message a', 'ping b', 'message c', 'close 1000']);
      });

      it('that listens for close first', async () => {
        const log = await logOf(
          (hear) => hear('message'),
          (hear) => hear('close'),
        );
        expect(log).to.eql(['message a', 'message c', 'close 1000']);
      });

      it('that listens for close last', async () => {
        const log = await logOf(
          (hear) => hear('close'),
          (hear) => hear('message'),
        );
        expect(log).to.eql(['message a', 'message c', 'close 1000']);
      });

      it('that takes a first message by itself', async () => {
        const log = await logOf(async (hear, socket) => {
          await once(socket, 'message');
          await sleep(5);
          hear('message', 'close');
        });
        expect(log).to.eql(['message c', 'close 1000']);
      });

      it('that awaits close and never wants the messages', async () => {
        const log = await logOf((hear, socket) => {
          hear('close');
          return once(socket, 'close');
        });
        expect(log).to.eql(['close 1000']);
      });

      it('and go on reading for one that wants only the first', async () => {
        const app = await serve((r) =>
          r.ws('x', (socket) => once(socket, 'message').then(() => once(socket, 'close'))),
        );
        const { socket, closed } = await connect(app.port, '/x');
        for (let sent = 0; sent < 200; sent++) socket.send(Buffer.alloc(2 ** 12));
        socket.close(1000);
        expect((await closed)[0]).to.equal(1000);
      });
    });

    it('stop reading from a sender that is too fast', async () => {
      let [release, count, receiver] = [undefined, 0, undefined];
      const gate = new Promise((resolve) => (release = resolve));
      const onBinary = ({ socket }) => {
        receiver = socket;
        count++;
        return gate;
      };
      const app = await serve((r) => r.ws('x', channel({ onBinary })));
      const { socket } = await connect(app.port, '/x');
      for (let sent = 0; sent < 64; sent++) socket.send(Buffer.alloc(2 ** 19));
      await until(() => receiver?.isPaused);
      expect(count).to.equal(1);
      expect(socket.bufferedAmount).to.be.above(2 ** 23);
      release();
      await until(() => count === 64);
    });

    it('close with an error’s code and name, or 1011', async () => {
      const long = { [`A${'é'.repeat(100)}`]: 409 };
      const failing = channel({
        errors: { RoomFull: 4001, NoSuchUser: 404, ...long },
        onMessage({ errors }, name) {
          throw errors[name] ? new errors[name]('details') : new HttpError.missing();
        },
      });
      const app = await serve((r) => {
        r.ws('x', failing);
        r.ws('listener', (socket, ctx) => socket.on('message', async () => ctx.throw(422)));
      });
      const closing = async (path, message) => {
        const peer = await connect(app.port, path);
        peer.socket.send(message);
        return peer.closed;
      };
      expect(await closing('/x', 'RoomFull')).to.eql([4001, 'Room Full']);
      expect(await closing('/x', 'NoSuchUser')).to.eql([4404, 'No Such User']);
      expect(await closing('/x', Object.keys(long)[0])).to.eql([4409, `A${'é'.repeat(61)}`]);
      expect(await closing('/listener', '')).to.eql([4422, 'Unprocessable Entity']);

      const { error } = console;
      console.error = () => {};
      const unexpected = await closing('/x', 'bug').finally(() => (console.error = error));
      expect(unexpected).to.eql([1011, 'Internal Server Error']);
    });
  });
}

describe('routes.ws', () => {
  it('leaves an unmatched socket to the middleware after it', async () => {
    const app = websockify(new koaHosts[1].Koa());
    app.ws
      .use(orion((r) => r.ws('ours', () => {})).ws)
      .use((ctx) => void setTimeout(() => ctx.websocket.send('theirs'), 10));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    expect(await (await connect((await start(server)).port, '/theirs')).received(1)).to.eql([
      'theirs',
    ]);
  });
});
