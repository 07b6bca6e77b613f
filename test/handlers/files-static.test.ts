import { mkdirSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { scratchFolder } from '../support/cleanup.js';
import { folderOf } from '../support/files.js';
import { guard, mark, onEveryHost, says } from '../support/hosts.js';

const PAGE = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
const deny = (ctx) => ctx.throw(403);

onEveryHost('static', ({ serve }) => {
  function publicFolder() {
    const root = scratchFolder();
    for (const name of [
      'secret.txt',
      'public/a b%.css',
      'public/docs/index.html',
      'public/.env',
      'public/.git/config',
      'public-too/x',
    ]) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), name);
    }
    symlinkSync(join(root, 'secret.txt'), join(root, 'public/link.txt'));
    symlinkSync(join(root, 'public/.env'), join(root, 'public/env.txt'));
    return join(root, 'public');
  }

  it('serves files and index pages, and answers a conditional request', async () => {
    const app = await serve((r) => r.static('assets', { dir: publicFolder(), maxAge: 60_000 }));
    const { headers } = await app
      .get('/assets/a%20b%25.css')
      .expect('public/a b%.css')
      .expect('Content-Type', /css/)
      .expect('Cache-Control', 'max-age=60');
    await app
      .get('/assets/a%20b%25.css')
      .set('If-Modified-Since', headers['last-modified'])
      .expect(304);
    await app.get('/assets/docs/').expect('public/docs/index.html');
  });

  it('moves on to the routes below for a missing file, without running its own middleware', async () => {
    const app = await serve((r) => {
      r.use(mark('a'));
      r.scope((s) => s.use(guard).static('/', { dir: publicFolder() }));
      r.get('page', says('page'));
    });
    await app.get('/page').expect('page').expect('X-Trail', 'a');
    await app.get('/docs').expect(401);
    await app.post('/nothing').expect(404);
  });

  it('never leaves its folder or serves a dotfile', async () => {
    const app = await serve((r) => r.static('assets', { dir: publicFolder() }));
    const attempts = [
      '../secret.txt',
      '..%2Fsecret.txt',
      '%2e%2e/secret.txt',
      '..%5Csecret.txt',
      '../public-too/x',
      '%2Fetc/passwd',
      '.env',
      '%2Eenv',
      '.git/config',
      'docs/../.env',
      'link.txt',
      'env.txt',
      'a%00',
      'x'.repeat(5000),
    ];
    for (const path of attempts) expect(await app.answer(`/assets/${path}`), path).to.equal(404);
  });

  it('redirects a folder to its slash, with the query and every prefix', async () => {
    const dir = folderOf('index.html', 'a b/index.html', 'bare/x');
    const app = await serve(
      (r) => {
        r.static('files', { dir }).get('files/bare', says('route'));
        r.mount(
          orion((inner) => inner.static('/', { dir })),
          { at: 'inner' },
        );
        r.static('/', { dir });
      },
      {},
      { at: '/in' },
    );
    for (const path of ['/in', '/in/a%20b', '/in/files', '/in/files/a%20b', '/in/inner']) {
      const { status, headers } = await app.send('GET', `${path}?x=%2F`);
      expect([status, headers.location]).to.eql([301, `${path}/?x=%2F`]);
      expect(await app.answer(headers.location), path).to.match(/index.html$/);
    }
    await app.get('/in/files/%61%20b').expect('Location', '/in/files/a%20b/');
    expect(await app.answer('/in/files/bare')).to.equal('route');
    expect(await app.answer('/in/files/index.html/')).to.equal(404);
  });

  it('keeps that redirect on this site, and behind guards', async () => {
    const dir = folderOf('evil.test/index.html', 'private/index.html');
    const app = await serve((r) => r.get('private/index.html', deny).static('/', { dir }));
    for (const path of ['//evil.test', '/%2Fevil.test']) {
      expect((await app.send('GET', path)).headers.location, path).to.equal('/evil.test/');
    }
    expect(await app.answer('/private')).to.equal(404);
  });

  it('serves a top-level .well-known folder, and no other dotfile', async () => {
    const hidden = ['.well-known/.key', 'a/.well-known/x', '.well-known-too/x', '.env'];
    const dir = folderOf('.well-known/acme/x', '.well-known/private/x', ...hidden);
    const app = await serve((r) => {
      r.match('.well-known/private/*rest', deny).static('/', { dir });
      r.static('b', { dir: folderOf('.well-known') });
    });
    expect(await app.answer('/.well-known/acme/x')).to.equal('.well-known/acme/x');
    for (const name of [
      ...hidden,
      '.well-known/../.env',
      '%2Ewell-known/private/x',
      'b/.well-known',
    ]) {
      expect(await app.answer(`/${name}`), name).to.equal(404);
    }
  });

  it('says how long a file may be kept', async () => {
    const dir = folderOf('a');
    const cases = [
      [{}, 'max-age=0'],
      [{ maxAge: 1999 }, 'max-age=1'],
      [{ maxAge: '30d' }, 'max-age=2592000'],
      [{ maxAge: '30 days' }, 'max-age=2592000'],
      [{ maxAge: '1DAY' }, 'max-age=86400'],
      [{ maxAge: '2 years' }, 'max-age=63072000'],
      [{ maxAge: '1y', immutable: true }, 'max-age=31536000, immutable'],
      [{ maxAge: 1e30 }, 'max-age=2147483648'],
    ];
    const app = await serve((r) => cases.forEach(([it], at) => r.static(`${at}`, { dir, ...it })));
    for (const [at, [, header]] of cases.entries()) {
      await app.get(`/${at}/a`).expect('Cache-Control', header);
    }
  });
});

onEveryHost('static with precompressed files', ({ serve }) => {
  const packedFolder = () => folderOf('a.css', 'a.css.br', 'a.css.gz', 'b.css', 'b.css.gz');

  it('goes by Accept-Encoding, with a tag for each', async () => {
    const app = await serve((r) => r.static('/', { dir: packedFolder(), precompressed: true }));
    const tags = new Set();
    for (const [accepted, name, encoding] of [
      ['gzip, deflate, br', 'a.css.br', 'br'],
      ['*', 'a.css.br', 'br'],
      ['GZIP', 'a.css.gz', 'gzip'],
      ['br;q=0.5, gzip', 'a.css.gz', 'gzip'],
      ['br;q=0, *', 'a.css.gz', 'gzip'],
      ['gzip;q=0.5, identity', 'a.css'],
      ['gzip; q=0', 'a.css'],
      ['', 'a.css'],
    ]) {
      const { text, headers } = await app.send('GET', '/a.css', { 'accept-encoding': accepted });
      expect([text, headers['content-encoding']], accepted).to.eql([name, encoding]);
      expect(headers).to.include({
        vary: 'Accept-Encoding',
        'content-type': 'text/css; charset=utf-8',
      });
      tags.add(headers.etag);
      const again = await app.send('GET', '/a.css', {
        'accept-encoding': accepted,
        'if-none-match': headers.etag,
      });
      expect([again.status, again.headers.vary]).to.eql([304, 'Accept-Encoding']);
    }
    expect(tags.size).to.equal(3);
    expect(await app.answer('/b.css', { 'accept-encoding': 'br, gzip' })).to.equal('b.css.gz');
  });

  it('gives a client what it can unpack, for an index page and the fallback too', async () => {
    const dir = folderOf('index.html', { 'index.html.gz': gzipSync('packed') });
    const app = await serve((r) =>
      r.static('/', { dir, precompressed: true, fallback: 'index.html' }),
    );
    await app.get('/').expect('packed').expect('Content-Type', /html/);
    await app.get('/x').set(PAGE).expect('packed').expect('Vary', 'Accept, Accept-Encoding');
    const { headers } = await app.send('GET', '/index.html.gz', { 'accept-encoding': 'gzip' });
    expect([headers['content-type'], headers['content-encoding']]).to.eql([
      'application/gzip',
      undefined,
    ]);
  });

  it('passes over one that is not asked for, is out of date, or leads out of the folder', async () => {
    const dir = packedFolder();
    const app = await serve((r) =>
      r.static('off', { dir }).static('/', { dir, precompressed: true }),
    );
    const packed = { 'accept-encoding': 'br, gzip' };
    expect(await app.answer('/off/a.css', packed)).to.equal('a.css');
    symlinkSync(join(folderOf('secret'), 'secret'), join(dir, 'b.css.br'));
    expect(await app.answer('/b.css', packed)).to.equal('b.css.gz');
    utimesSync(join(dir, 'a.css'), new Date(), new Date(Date.now() + 2000));
    expect(await app.answer('/a.css', packed)).to.equal('a.css');
    rmSync(join(dir, 'b.css'));
    expect(await app.answer('/b.css', packed)).to.equal(404);
  });

  it('holds a guard on the plain file for the packed one, and the other way round', async () => {
    const app = await serve((r) =>
      r
        .get('a.css', deny)
        .get('b.css.gz', deny)
        .static('/', { dir: packedFolder(), precompressed: true }),
    );
    for (const path of ['/a.css.br', '/a.css.gz', '/a.css.%62r']) {
      expect([await app.answer(path), app.routes.recognize('GET', path).status], path).to.eql([
        404, 404,
      ]);
    }
    expect(await app.answer('/b.css', { 'accept-encoding': 'gzip' })).to.equal('b.css');
  });
});

onEveryHost('static with a fallback', ({ serve }) => {
  const options = () => ({
    dir: folderOf('index.html', 'app.js', 'private/x', '.env'),
    fallback: 'index.html',
    maxAge: '1y',
    immutable: true,
  });

  it('sends the shell only where Accept names HTML, and says so in Vary', async () => {
    const app = await serve((r) => r.static('/', options()));
    for (const [accept, status] of [
      [PAGE.accept, 200],
      ['TEXT/HTML; level=1', 200],
      ['text/html, text/html;level=1;q=0', 200],
      ['*/*', 404],
      ['text/*', 404],
      ['application/json', 404],
      ['text/html;q=0, */*', 404],
      ['a/b;c=",text/html,"', 404],
      ['', 404],
    ]) {
      for (const method of ['GET', 'HEAD']) {
        const answer = await app.send(method, '/users/7', { accept });
        expect([answer.status, answer.headers.vary], accept).to.eql([status, 'Accept']);
        expect(app.routes.recognize(method, '/users/7', { accept }).status).to.equal(status);
      }
    }
    for (const path of ['/users/7', '/private', '/private/', '/search/a%2Fb']) {
      expect(await app.answer(path, PAGE), path).to.equal('index.html');
    }
    expect(await app.answer('/app.js', PAGE)).to.equal('app.js');
    expect(await app.answer('/.env', PAGE)).to.equal(404);
    expect(await app.answer('/users/7', PAGE, 'POST')).to.equal(404);
  });

  it('has the shell asked for again, under any URL', async () => {
    const app = await serve((r) => r.static('/', options()));
    await app.get('/app.js').expect('Cache-Control', /immutable/);
    for (const path of ['/', '/index.html', '/users/7']) {
      const { headers } = await app.get(path).set(PAGE).expect('Cache-Control', 'no-cache');
      await app.get(path).set(PAGE).set('If-None-Match', headers.etag).expect(304);
    }
  });

  it('moves on when the shell is missing', async () => {
    const app = await serve(
      (r) => r.static('/', { ...options(), fallback: 'no.html' }).get('a', says('a')),
      { onWarning() {} },
    );
    expect(await app.answer('/a', PAGE)).to.equal('a');
  });

  it('is no way round a guard', async () => {
    const app = await serve((r) => {
      r.get('a/index.html', deny).static('a', options());
      r.match('b/private/*rest', deny).static('b', options());
      r.use(guard).static('c', options());
    });
    const answers = { '/a/x/y': 404, '/b/%70rivate/x': 404, '/b/%70rivate/y': 404, '/c/x': 401 };
    for (const [path, status] of Object.entries(answers)) {
      expect(await app.answer(path, PAGE), path).to.equal(status);
    }
  });
});

describe('the options of static', () => {
  it('are refused at start-up when they are nonsense', () => {
    const nonsense = {
      maxAge: ['soon', '', '-1d', '1 fortnight', '1M', -1, NaN, Infinity, true, {}],
      immutable: ['yes'],
      precompressed: ['br'],
      fallback: [true, '', '../index.html', '.shell', 'app/'],
    };
    for (const [name, values] of Object.entries(nonsense)) {
      for (const value of values) {
        const draw = (r) => r.static('a', { dir: '.', [name]: value });
        expect(() => orion(draw), `${name}: ${value}`).to.throw(`${name} must be`);
      }
    }
  });
});
