import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/cleanup.js';
import { guard, mark, onEveryHost, says } from '../support/hosts.js';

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
});
