import { once } from 'node:events';
import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import { z } from 'zod';
import { guard, onEveryHost } from '../support/hosts.js';
import { dial } from '../support/sockets.js';

const SIZE = 8_000_000;
const PIECE = Buffer.alloc(SIZE / 8);

/** As `raw-body` does at its limit. */
async function readAndPause(ctx) {
  await once(ctx.req, 'data');
  ctx.req.pause();
  ctx.status = 413;
}

/** A client that may send on after the answer. `closed` is for the server's end. */
async function dialHalfOpen({ server, port }) {
  const closed = once(server, 'connection').then(
    ([socket]) => new Promise((resolve) => socket.once('close', resolve)),
  );
  const { socket } = await dial(port);
  socket.allowHalfOpen = true;
  return { client: socket, closed };
}

onEveryHost('a body that is refused on a connection which then closes', (host) => {
  /** Sends the head and one byte, and waits for the whole answer. */
  async function refused(path, type, version = '1.1') {
    const take = endpoint({ params: { json: z.unknown() }, call: () => 'ok' });
    const app = await host.serve((r) =>
      r.post('open', take).post('paused', readAndPause).use(guard).post('guarded', take),
    );
    const { client, closed } = await dialHalfOpen(app);
    const head = [
      `Host: a`,
      'Connection: close',
      `Content-Type: ${type}`,
      `Content-Length: ${1 + SIZE}`,
    ];
    client.write(`POST ${path} HTTP/${version}\r\n${head.join('\r\n')}\r\n\r\n[`);
    let answer = '';
    await once(
      client.on('data', (data) => (answer += data)),
      'end',
    );
    const send = () =>
      new Promise((resolve, reject) =>
        client.write(PIECE, (error) => (error ? reject(error) : resolve())),
      );
    return { status: Number(answer.slice(9, 12)), send, closed };
  }

  for (const [status, ...request] of [
    [413, '/open', 'application/json'],
    [415, '/open', 'text/plain', '1.0'],
    [413, '/paused', 'application/json'],
    [401, '/guarded', 'application/json'],
  ]) {
    it(`may be sent to its end after a ${status} from ${request[0]}`, async () => {
      const client = await refused(...request);
      expect(client.status).to.equal(status);
      for (let sent = 0; sent < SIZE; sent += PIECE.length) await client.send();
      await client.closed;
    });
  }

  it('is not waited for behind an answer that closed the connection', async () => {
    const calls = [];
    const take = endpoint({ params: { json: z.unknown() }, call: () => calls.push('second') });
    const app = await host.serve((r) =>
      r
        .get('first', (ctx) => {
          ctx.set('Connection', 'close');
          return 'ok';
        })
        .post('second', take),
    );
    const { client, closed } = await dialHalfOpen(app);
    client.write(
      'GET /first HTTP/1.1\r\nHost: a\r\n\r\n' +
        'POST /second HTTP/1.1\r\nHost: a\r\nConnection: close\r\n' +
        'Content-Type: application/json\r\nContent-Length: 2\r\n\r\n{',
    );
    await once(client, 'end');
    client.end('}');
    await closed;
    expect(calls).to.deep.equal([]);
  });

  if (host.name !== 'Koa 3') return;
  it('is not waited for without end', async function () {
    this.timeout(30_000);
    const client = await refused('/open', 'application/json');
    await client.send();
    await client.closed;
    expect(client.status).to.equal(413);
  });
});
