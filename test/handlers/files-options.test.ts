import cors from '@koa/cors';
import { expect } from 'chai';
import { folderOf } from '../support/files.js';
import { onEveryHost, says } from '../support/hosts.js';

onEveryHost('OPTIONS on a static route', ({ serve }) => {
  it('lists the methods of a file, and of nothing else', async () => {
    const dir = folderOf('a.css', 'form.html', '.env', 'private/a.css');
    const app = await serve((r) => {
      r.get('private/*rest', (ctx) => ctx.throw(403));
      r.static('/', { dir }).post('form.html', says('sent')).post('api', says('made'));
    });
    const allowed = { '/a.css': 'GET, HEAD', '/form.html': 'GET, HEAD, POST', '/api': 'POST' };
    for (const [path, allow] of Object.entries(allowed)) {
      await app.options(path).expect(204).expect('Allow', allow);
      expect(app.routes.recognize('OPTIONS', path).allow.join(', ')).to.equal(allow);
    }
    for (const path of ['/missing.css', '/.env', '/%70rivate/a.css']) {
      await app.options(path).expect(404);
      expect(app.routes.recognize('OPTIONS', path).status).to.equal(404);
    }
  });

  it('runs the middleware of the route that has the file for a CORS preflight', async () => {
    const app = await serve((r) => {
      r.static('/', { dir: folderOf('other.css') });
      r.use(cors({ origin: '*' })).static('/', { dir: folderOf('font.woff2') });
    });
    await app
      .options('/font.woff2')
      .set({ Origin: 'https://a.test', 'Access-Control-Request-Method': 'GET' })
      .expect(204)
      .expect('Access-Control-Allow-Origin', '*');
  });
});
