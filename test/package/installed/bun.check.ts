import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer } from '../../support/cleanup.js';
import { counting, folderOf, LARGE } from '../../support/files.js';
import { until } from '../../support/http.js';
import { launch } from '../../support/processes.js';
import { dial } from '../../support/sockets.js';
import { install, INSTALLED } from './folder.js';
import { servesTheApp } from './serves.js';

// Without its install script, the package `bun` leaves the binary in the one for this platform.
const platforms = join(INSTALLED, 'node_modules/@oven');
const runtime = join(platforms, readdirSync(platforms).sort()[0], 'bin/bun');

describe('on Bun, the app', () => {
  servesTheApp(() => [['--no-install', install('app.mjs')], { runtime, cwd: INSTALLED }]);
});

describe('toFetch under Bun.serve', () => {
  let app;
  const counts = async () => (await app.get('/counts')).body;

  beforeEach(async () => {
    const env = { FILES: folderOf({ 'large.txt': counting(LARGE) }) };
    app = await launch(['--no-install', install('bun-serve.mjs')], {
      runtime,
      cwd: INSTALLED,
      env,
    });
    defer(() => app.stop());
  });

  it('serves routes, redirects, errors and cookies', async () => {
    await app
      .get('/posts/7?a=1')
      .set('Host', 'a.test')
      .expect(200, ['http://a.test/posts/7?a=1', '127.0.0.1']);
    await app.get('/articles/7').expect('Location', '/posts/7');
    await app.put('/posts/7').expect(405);
    expect((await app.get('/cookies')).headers['set-cookie']).to.eql([
      'a=1; path=/; httponly',
      'b=2; path=/; httponly',
    ]);
  });

  it('reads JSON and uploads, and refuses a body that is too large', async () => {
    await app.post('/add').send({ count: 1 }).expect(200, { count: 1 });
    await app
      .post('/upload')
      .attach('text', Buffer.from(counting(LARGE)), 'a.txt')
      .expect(200, counting(LARGE));
    const client = await dial(app.port);
    client.socket.write(
      'POST /add HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9000000\r\n\r\n{',
    );
    await client.heard('HTTP/1.1 413');
  });

  it('serves files', async () => {
    const { headers } = await app.get('/download').expect(200, counting(LARGE));
    await app.get('/download').set('If-None-Match', headers.etag).expect(304);
    await app.head('/download').expect('Content-Length', String(counting(LARGE).length));
    await app.get('/download').set('Range', 'bytes=1-2').expect(206, counting(LARGE).slice(1, 3));
  });

  it('streams in both directions at once', async () => {
    const client = await dial(app.port);
    client.socket.write(
      'POST /echo HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nfirst\r\n',
    );
    await client.heard('first');
    client.socket.write('6\r\nsecond\r\n');
    await client.heard('second');
  });

  it('holds a response back for a client that does not read', async () => {
    const { socket } = await dial(app.port);
    socket.pause().write('GET /endless HTTP/1.1\r\nHost: a\r\n\r\n');
    let before = 0;
    await until(async () => {
      const { chunks } = await counts();
      const hasStopped = chunks > 0 && chunks === before;
      expect(chunks).to.be.below(2000);
      before = chunks;
      return hasStopped;
    });
  });

  it('streams events, and stops when the client leaves', async () => {
    const client = await dial(app.port);
    client.socket.write('GET /news HTTP/1.1\r\nHost: a\r\n\r\n');
    await client.heard('data: first');
    expect((await counts()).openStreams).to.equal(1);
    client.socket.destroy();
    await until(async () => (await counts()).openStreams === 0);
    expect(await app.stop('SIGTERM')).to.eql([0, null]);
    expect(app.output()).to.match(/^http:\S+\n$/);
  });
});
