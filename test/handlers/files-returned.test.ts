import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import compress from 'koa-compress';
import { file } from 'koa-orion';
import { counting, folderOf, LARGE } from '../support/files.js';
import { onEveryHost } from '../support/hosts.js';
import { node } from '../support/processes.js';

onEveryHost('file()', ({ serve }) => {
  it('sends a path or a URL, with validators and ranges', async () => {
    const path = join(folderOf('.config/a.json'), '.config/a.json');
    const app = await serve((r) => {
      r.get('path', () => file(path));
      r.get('url', async () => file(pathToFileURL(path), { maxAge: '1d', immutable: true }));
    });
    const { text, headers } = await app.send('GET', '/path');
    expect([text, headers['content-type']]).to.eql([
      '.config/a.json',
      'application/json; charset=utf-8',
    ]);
    await app
      .get('/url')
      .set('If-None-Match', headers.etag)
      .expect(304)
      .expect('Cache-Control', 'max-age=86400, immutable');
    expect(await app.send('GET', '/url', { range: 'bytes=-4' })).to.include({
      status: 206,
      text: 'json',
    });
  });

  it('is 404 for what is missing, hidden or outside the root', async () => {
    const top = folderOf('secret', 'root-too/x', 'root/a', 'root/b/index.html', 'root/.env');
    const root = join(top, 'root');
    symlinkSync(join(top, 'secret'), join(root, 'link'));
    const app = await serve((r) =>
      r.get('f', (ctx) => file(ctx.query.name, { root, download: true })),
    );
    const ask = (name) => app.send('GET', `/f?name=${encodeURIComponent(name)}`);
    for (const name of ['a', '/a', './a', 'b/../a', join(root, 'a')]) {
      expect((await ask(name)).text, name).to.equal('root/a');
    }
    const outside = [
      '../secret',
      '../root/a',
      '../root-too/x',
      join(top, 'secret'),
      `${root}/../secret`,
    ];
    for (const name of [
      ...outside,
      'link',
      '.env',
      'b',
      'b/',
      '',
      'c',
      'a/c',
      'a\0',
      'x'.repeat(5000),
    ]) {
      const { status, text, headers } = await ask(name);
      expect([status, text, headers['content-disposition']], name).to.eql([
        404,
        'Not Found',
        undefined,
      ]);
    }
  });

  it('refuses to climb where there is no root', async () => {
    const top = folderOf('secret', 'uploads/a');
    const app = await serve((r) =>
      r.get(':name', (ctx) => file(`${top}/uploads/${ctx.params.name}`)),
    );
    const answers = { a: 'uploads/a', b: 404, 'a%00': 404, '..%2Fsecret': 403 };
    for (const [name, answer] of Object.entries(answers)) {
      expect(await app.answer(`/${name}`), name).to.equal(answer);
    }
  });

  it('names a download in any script', async () => {
    const root = folderOf('docs/a.txt', '4f2a');
    const app = await serve((r) => {
      r.get('own', () => file('docs/a.txt', { root, download: true }));
      r.get('as', (ctx) => file('4f2a', { root, download: ctx.query.name }));
      r.get('half', () => file('4f2a', { root, download: '\ud83d.txt' }));
    });
    await app.get('/own').expect('Content-Disposition', 'attachment; filename="a.txt"');
    await app
      .get('/half')
      .expect(200)
      .expect('Content-Disposition', /%EF%BF%BD.txt$/);
    for (const [name, plain] of [
      ['résumé.csv', 'resume.csv'],
      ['報告😀.csv', '___.csv'],
      ['a"\r\nX: y.csv', 'a\\"__X: y.csv'],
    ]) {
      await app
        .get('/as')
        .query({ name })
        .expect('Content-Type', /^text\/csv/)
        .expect(
          'Content-Disposition',
          `attachment; filename="${plain}"; filename*=UTF-8''${encodeURIComponent(name)}`,
        );
    }
  });

  it('sends all of an error page, or of the answer to a POST', async () => {
    const root = folderOf('a.html');
    const app = await serve((r) => {
      r.get('lost', (ctx) => {
        ctx.status = 404;
        return file('a.html', { root });
      });
      r.post('made', () => file('a.html', { root }));
    });
    for (const headers of [
      { 'if-none-match': '*' },
      { range: 'bytes=0-1' },
      { 'if-match': '"x"' },
    ]) {
      expect(await app.send('GET', '/lost', headers)).to.include({ status: 404, text: 'a.html' });
      expect(await app.send('POST', '/made', headers)).to.include({ status: 200, text: 'a.html' });
    }
  });

  it('lets the app’s own headers stand, and judges conditions by them', async () => {
    const root = folderOf('a.html');
    const own = {
      'content-type': 'text/x-own',
      'cache-control': 'private',
      etag: '"v1"',
      'last-modified': new Date(0).toUTCString(),
    };
    const setOwn = (ctx, next) => {
      ctx.set(own);
      return next();
    };
    const app = await serve((r) =>
      r
        .use(setOwn)
        .get('a', () => file('a.html', { root, maxAge: '1d' }))
        .static('/', { dir: root }),
    );
    for (const path of ['/a', '/a.html']) {
      expect((await app.send('GET', path)).headers).to.include(own);
      expect(await app.answer(path, { 'if-none-match': '"v1"' })).to.equal(304);
      expect(await app.answer(path, { 'if-modified-since': own['last-modified'] })).to.equal(304);
    }
  });

  it('goes through compression, and answers a POST that stands for HEAD', async () => {
    const files = { 'small.txt': counting(5000), 'large.txt': counting(LARGE) };
    const root = folderOf(files);
    const app = await serve((r) =>
      r.use(compress()).get(':name', (ctx) => file(ctx.params.name, { root })),
    );
    for (const [name, text] of Object.entries(files)) {
      await app
        .get(`/${name}`)
        .set('Accept-Encoding', 'gzip')
        .expect('Content-Encoding', 'gzip')
        .expect(text);
      expect(await app.answer(`/${name}`, { 'x-http-method-override': 'HEAD' }, 'POST')).to.equal(
        '',
      );
    }
  });
});

describe('the arguments of file()', () => {
  it('are refused with the cause', () => {
    expect(() => file(undefined)).to.throw("A file's name must be a string");
    expect(() => file('a', { roots: '.' })).to.throw("Did you mean 'root'?");
    for (const [name, value] of [
      ['root', ''],
      ['root', null],
      ['download', 1],
      ['maxAge', 'soon'],
    ]) {
      expect(() => file('a', { [name]: value })).to.throw(`${name} must be`);
    }
  });
});

describe('the file engine', () => {
  it('loads only once a file is sent', async () => {
    const script = `
      const { file, orion } = require('koa-orion');
      const loaded = () => Object.keys(require.cache).filter((it) => /files.(?!file.js)|lru-cache/.test(it.replace(process.cwd(), '')));
      orion((app) => app.get('x', () => file('x')));
      const before = loaded();
      file('x');
      console.log(JSON.stringify([before, loaded().length > 0]));`;
    const { stdout, stderr } = await node(['--input-type=commonjs', '-e', script]);
    expect(stdout.trim(), stderr).to.equal('[[],true]');
  });
});
