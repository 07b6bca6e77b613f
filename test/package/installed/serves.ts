import { expect } from 'chai';
import { counting, folderOf, LARGE } from '../../support/files.js';
import { until } from '../../support/http.js';
import { connect, dial } from '../../support/sockets.js';
import { defer } from '../../support/cleanup.js';
import { launch } from '../../support/processes.js';

/** The tests of app.mjs. `prepare` gives the arguments and options with which to launch it. */
export function servesTheApp(prepare) {
  let app, get;

  beforeEach(async () => {
    const [args, options] = await prepare();
    const FILES = folderOf({ 'a.txt': 'abcdef', 'large.txt': counting(LARGE) });
    app = await launch(args, { ...options, env: { FILES, NODE_ENV: 'development' } });
    defer(() => app.stop());
    get = (path, init) => fetch(`http://127.0.0.1:${app.port}${path}`, init);
  });

  it('serves routes, views and the other entry points', async () => {
    await app.get('/posts/7').accept('json').expect(200, { id: '7' });
    await app.get('/posts/%3C').accept('html').expect(200, '<h1>&lt;</h1>');
    await app.get('/articles/7').expect('Location', '/posts/7');
    await app.put('/posts/7').expect(405);
    await app.get('/legacy/7').expect(200, 'legacy 7');
    await app.get('/connect').expect(200, 'without Express');
    expect((await app.get('/openapi')).body.paths).to.have.property('/add');
  });

  it('reads JSON and uploads', async () => {
    await app.post('/add').send({ count: 1 }).expect(200, { count: 1 });
    await app
      .post('/upload')
      .field('note[by]', 'me')
      .attach('text', Buffer.from(counting(LARGE)), 'a.txt')
      .expect(200, ['me', 'a.txt', counting(LARGE)]);
  });

  it('serves files', async () => {
    const { headers } = await app.get('/files/a.txt').expect(200, 'abcdef');
    await app.get('/files/a.txt').set('If-None-Match', headers.etag).expect(304);
    await app.get('/files/large.txt').expect(200, counting(LARGE));
    await app.get('/download').set('Range', 'bytes=1-2').expect(206, 'bc');
  });

  it('renders errors, under their own names', async () => {
    const nameOf = async (request) => (await request.accept('json')).body.error.name;
    expect(await nameOf(app.post('/add').send({ count: 10 }))).to.equal('Too Many');
    expect(await nameOf(app.post('/add').send({ count: 'a' }))).to.equal('Bad Request');
    expect(await nameOf(app.post('/add').type('text').send('a'))).to.equal(
      'Unsupported Media Type',
    );
    await app
      .get('/broken')
      .accept('html')
      .expect(500, /<style>.*SyntaxError/s);
    await app
      .get('/post/7')
      .accept('html')
      .expect(404, /\/posts\/:id/);
  });

  it('streams events, and stops when the client leaves', async () => {
    const client = await dial(app.port);
    client.socket.write('GET /news HTTP/1.1\r\nHost: localhost\r\n\r\n');
    await client.heard('data: first');
    await app.get('/streams').expect({ openStreams: 1 });
    client.socket.destroy();
    await until(async () => (await app.get('/streams')).body.openStreams === 0);
  });

  it('serves websockets, behind their middleware', async () => {
    const peer = await connect(app.port, '/hello?user=you', { protocols: ['a', 'b'] });
    expect(await peer.received(1)).to.eql(['Hello, you']);
    expect(peer.headers['set-cookie'][0]).to.include('user=you');
    expect(peer.socket.protocol).to.equal('a');
    expect((await connect(app.port, '/hello')).status).to.equal(401);
    expect((await connect(app.port, '/none')).status).to.equal(404);
    expect((await connect(app.port, '/room', { origin: 'http://a.test' })).status).to.equal(403);
  });

  it('closes a websocket for an error, or a message that is too large', async () => {
    const [rude, wordy] = [await connect(app.port, '/room'), await connect(app.port, '/room')];
    for (const text of ['hi', 'spam']) rude.socket.send(text);
    expect([await rude.closed, rude.messages]).to.eql([[4003, 'Banned'], ['HI']]);
    wordy.socket.send('a'.repeat(1001));
    expect((await wordy.closed)[0]).to.equal(1009);
  });

  it('serves CONNECT, and declines other upgrades', async () => {
    const client = await dial(app.port);
    client.socket.write('CONNECT tunnel:443 HTTP/1.1\r\nHost: tunnel:443\r\n\r\n');
    await client.heard('connected');
    const h2c = { Connection: 'Upgrade', Upgrade: 'h2c', 'Content-Type': 'application/json' };
    expect((await app.send('POST', '/add', h2c, '{"count":1}')).text).to.equal('{"count":1}');
  });

  it('shuts down, whatever is open', async () => {
    await dial(app.port);
    const [peer, stream] = [await connect(app.port, '/room'), await get('/news')];
    await (await get('/posts/7')).text();
    expect(await app.stop('SIGTERM')).to.eql([0, null]);
    expect((await peer.closed)[0]).to.equal(1001);
    expect(await stream.text()).to.include('data: first');
    expect(app.output()).to.match(/^http:\S+\nClosed\n$/);
  });
}
