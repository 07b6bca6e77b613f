import { once } from 'node:events';
import {
  existsSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import http from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { folderOf, LARGE, settled } from '../support/files.js';
import { onEveryHost } from '../support/hosts.js';
import { until } from '../support/http.js';

/** More than the sockets' buffers can swallow. */
const HUGE = 256 * 1024 * 1024;

const quietly = (ctx, next) => {
  ctx.app.silent = true;
  return next();
};

function hugeFolder() {
  const dir = folderOf('huge', 'small');
  truncateSync(join(dir, 'huge'), HUGE);
  return dir;
}

async function begin({ port }, path) {
  const [response] = await once(
    http.get({ host: '127.0.0.1', port, path, agent: false }),
    'response',
  );
  return response;
}

onEveryHost('a file that changes', ({ serve, Koa }) => {
  for (const [kind, size] of Object.entries({ small: 10, large: LARGE })) {
    it(`is never stale, though a ${kind} one keeps its size and its date`, async () => {
      const dir = folderOf('a');
      const app = await serve((r) => r.static('/', { dir }));
      let last;
      for (const letter of 'abcd') {
        const content = letter.repeat(size);
        writeFileSync(join(dir, 'a'), content);
        utimesSync(join(dir, 'a'), 1e9, 1e9);
        if (letter === 'c') await settled();
        const { etag, 'last-modified': date } = last ?? {};
        const conditions = [
          { 'if-none-match': etag },
          { 'if-modified-since': date },
          { range: 'bytes=1-', 'if-range': etag },
          { range: 'bytes=1-', 'if-range': date },
        ];
        for (const headers of last ? conditions : []) {
          expect((await app.answer('/a', headers)) === content, JSON.stringify(headers)).to.equal(
            true,
          );
        }
        last = (await app.send('GET', '/a')).headers;
        expect(await app.answer('/a', { 'if-none-match': last.etag })).to.equal(304);
      }
      rmSync(join(dir, 'a'));
      expect(await app.answer('/a', { 'if-none-match': last.etag })).to.equal(404);
    });
  }

  it('is not fresh to middleware under a date that its old content had too', async () => {
    const dir = folderOf('a');
    const conditionalGet = async (ctx, next) => {
      await next();
      if (ctx.fresh) ctx.status = 304;
    };
    const app = await serve((r) => r.use(conditionalGet).static('/', { dir }));
    utimesSync(join(dir, 'a'), 1e9, 1e9);
    const { 'last-modified': date } = (await app.send('GET', '/a')).headers;
    writeFileSync(join(dir, 'a'), 'new');
    utimesSync(join(dir, 'a'), 1e9, 1e9);
    expect(await app.answer('/a', { 'if-modified-since': date })).to.equal('new');
  });

  it('is followed through a link that is pointed elsewhere', async () => {
    const top = folderOf('v1/a', 'v2/a', 'v2/b', 'secret');
    const point = (link, target) => {
      rmSync(join(top, link), { force: true });
      symlinkSync(join(top, target), join(top, link));
    };
    point('current', 'v1');
    point('v2/link', 'v2/a');
    const app = await serve((r) => r.static('/', { dir: join(top, 'current') }));
    await settled();
    expect(await app.answer('/a')).to.equal('v1/a');
    point('current', 'v2');
    expect([await app.answer('/a'), await app.answer('/link')]).to.eql(['v2/a', 'v2/a']);
    point('v2/link', 'v2/b');
    expect(await app.answer('/link')).to.equal('v2/b');
    point('v2/link', 'secret');
    expect(await app.answer('/link')).to.equal(404);
  });

  it('is no longer served once its folder has moved out, behind a link', async () => {
    const top = folderOf('public/docs/a');
    const app = await serve((r) => r.static('/', { dir: join(top, 'public') }));
    await settled();
    expect(await app.answer('/docs/a')).to.equal('public/docs/a');
    renameSync(join(top, 'public/docs'), join(top, 'docs'));
    symlinkSync(join(top, 'docs'), join(top, 'public/docs'));
    await until(async () => (await app.answer('/docs/a')) === 404);
  });

  it('is sent as it is after the route’s middleware', async () => {
    const dir = folderOf('grown', 'gone', 'slow', 'asked', 'other');
    const changes = {
      grown: () => writeFileSync(join(dir, 'grown'), 'longer than it was'),
      gone: () => rmSync(join(dir, 'gone')),
      slow: () => sleep(20).then(() => writeFileSync(join(dir, 'slow'), 'new')),
      asked: (ctx) => (ctx.params.file = 'other'),
    };
    const change = async (ctx, next) => {
      await changes[ctx.params.file](ctx);
      return next();
    };
    const app = await serve((r) => r.use(change).static('/', { dir }));
    const answers = { grown: 'longer than it was', gone: 404, slow: 'new', asked: 'other' };
    for (const [name, answer] of Object.entries(answers)) {
      expect(await app.answer(`/${name}`), name).to.equal(answer);
    }
  });

  it('is not sent from memory once quick middleware has rebuilt or removed it', async () => {
    const dir = folderOf('built', 'gone');
    const build = (ctx, next) => {
      if (ctx.query.text) writeFileSync(join(dir, 'built'), ctx.query.text);
      if (ctx.query.remove) rmSync(join(dir, 'gone'));
      return next();
    };
    const app = await serve((r) => r.use(build).static('/', { dir }));
    await settled();
    expect([await app.answer('/built'), await app.answer('/gone')]).to.eql(['built', 'gone']);
    expect(await app.answer('/built?text=new')).to.equal('new');
    expect(await app.answer('/gone?remove=1')).to.equal(404);
  });

  it('cuts the connection if it shrinks in mid-stream', async () => {
    const dir = hugeFolder();
    const app = await serve((r) => r.use(quietly).static('/', { dir }));
    const response = await begin(app, '/huge');
    truncateSync(join(dir, 'huge'), 10);
    const [error] = await once(response.resume(), 'error');
    expect(error.code).to.equal('ECONNRESET');
    // Express is told of no error once the headers are out.
    if (Koa) {
      expect(app.errors.map(String)).to.eql(['Error: The file shrank while it was being sent.']);
    }
    expect(await app.answer('/small')).to.equal('small');
  });
});

onEveryHost('a file’s descriptor', ({ serve }) => {
  before(function () {
    if (!existsSync('/proc/self/fd')) this.skip();
  });

  const openIn = (dir) =>
    readdirSync('/proc/self/fd').filter((fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(dir);
      } catch {
        return false;
      }
    }).length;

  it('is closed before an answer that does not read it', async () => {
    const dir = hugeFolder();
    const app = await serve((r) => r.static('/', { dir }));
    for (const [status, method, headers] of [
      [200, 'HEAD', {}],
      [304, 'GET', { 'if-none-match': '*' }],
      [412, 'GET', { 'if-match': '"x"' }],
      [416, 'GET', { range: `bytes=${HUGE}-` }],
    ]) {
      for (const path of ['/huge', '/small']) {
        expect([(await app.send(method, path, headers)).status, openIn(dir)]).to.eql([status, 0]);
      }
    }
  });

  it('is closed when middleware sends something else', async () => {
    const dir = hugeFolder();
    const replace = (ctx, next) =>
      next().then(() => (ctx.query.fail ? ctx.throw(418) : (ctx.body = 'other')));
    const app = await serve((r) => r.use(replace).static('/', { dir }));
    expect([await app.answer('/huge'), await app.answer('/huge?fail=1')]).to.eql(['other', 418]);
    await until(() => openIn(dir) === 0);
  });

  it('is closed when the client leaves: early, in mid-stream, or with requests in the pipeline', async () => {
    const dir = hugeFolder();
    let done = 0;
    const leave = async (ctx, next) => {
      if (ctx.query.early) await once(ctx.req.socket.destroy(), 'close');
      await next().finally(() => done++);
    };
    const app = await serve((r) => r.use(quietly, leave).static('/', { dir }));
    await app.send('GET', '/huge?early=1').catch(() => {});
    await until(() => done === 1 && openIn(dir) === 0);

    const response = await begin(app, '/huge');
    expect(openIn(dir)).to.equal(1);
    response.destroy();
    await until(() => openIn(dir) === 0);

    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET /huge HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(3));
    await until(() => done === 5 && openIn(dir) === 3);
    socket.destroy();
    await until(() => openIn(dir) === 0);
    expect(app.errors.filter(({ code }) => !['ECONNRESET', 'EPIPE'].includes(code))).to.eql([]);
  });
});

onEveryHost('a file that many ask for at once', ({ serve }) => {
  it('is never older than the request', async () => {
    const dir = folderOf('hot');
    const app = await serve((r) => r.static('/', { dir }));
    for (let version = 0; version < 20; version++) {
      const crowd = Array.from({ length: 8 }, () => app.answer('/hot'));
      await Promise.race(crowd);
      writeFileSync(join(dir, 'next'), `version ${version}`);
      renameSync(join(dir, 'next'), join(dir, 'hot'));
      const answers = await Promise.all([app.answer('/hot'), app.answer('/hot')]);
      expect(answers).to.eql([`version ${version}`, `version ${version}`]);
      await Promise.all(crowd);
    }
  });
});
