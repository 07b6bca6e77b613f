import { expect } from 'chai';
import mount from 'koa-mount';
import { HttpError, orion, renderErrors } from 'koa-orion';
import { koaHosts, says } from '../support/hosts.js';
import { serveApp } from '../support/http.js';

const posts = orion((r) => {
  r.get('posts/:id', says(''), { constraints: { id: /\d+/ } });
  r.delete('posts/:id', says(''), { constraints: { id: /\d+/ } });
  r.subdomain('api', (api) => api.get('posts/:slug', says('')));
  r.get('gone', () => Promise.reject(new (HttpError.of(404))()));
  r.get('report', says(''), { accept: 'text/csv; header=present' });
});
const reasonsUnder = (prefix) => [
  `GET ${prefix}/posts/:id: id must match /\\d+/`,
  `DELETE ${prefix}/posts/:id: needs DELETE, got GET`,
  `GET ${prefix}/posts/:slug: needs subdomain api, got none`,
];

for (const { name, Koa } of koaHosts) {
  describe(`the verbose 404 page, on ${name}`, () => {
    async function serve(...middleware) {
      const logged = [];
      const koa = new Koa()
        .on('error', (error) => logged.push(error))
        .use(renderErrors({ verbose: true }));
      for (const step of middleware) koa.use(step);
      const app = await serveApp(koa);
      const page = (path, method = 'GET') => app.send(method, path, { accept: 'text/html' });
      const reasons = async (...request) => {
        const rows = (await page(...request)).text.matchAll(
          /<td>(\w+)<td>(.*?)<p class="reason">(.*?)<\/p>/g,
        );
        return [...rows].map(([, verb, path, reason]) => `${verb} ${path}: ${reason}`);
      };
      return { page, reasons, logged };
    }

    it('says why each route missed', async () => {
      const { reasons } = await serve(posts);
      expect(await reasons('/posts/new?a=1')).to.eql(reasonsUnder(''));
      expect(await reasons('/reprot')).to.eql(['GET /report: needs /report, got /reprot']);
      expect(await reasons('/report', 'POST')).to.eql(['GET /report: needs GET, got POST']);
      expect(await reasons('/report')).to.eql([
        'GET /report: needs Accept text/csv; header=present, got text/html',
      ]);
    });

    it('looks under mounts of every kind', async () => {
      const mounts = [
        mount('/blog', posts),
        orion((r) => r.mount(posts, { at: 'blog' })),
        orion((r) => r.mount(new Koa().use(posts), { at: 'blog' })),
        orion((r) =>
          r.mount(new Koa().use(renderErrors({ verbose: true })).use(posts), { at: 'blog' }),
        ),
        orion((r) =>
          r.mount(
            orion((inner) => inner.mount(posts, { at: ':site' })),
            { at: '/' },
          ),
        ),
      ];
      for (const mounted of mounts) {
        const { reasons } = await serve(mounted);
        expect(await reasons('/blog/posts/new')).to.eql(reasonsUnder('/blog'));
        expect(await reasons('/blog/gone')).to.eql([]);
      }
    });

    it('looks in every router', async () => {
      const { reasons } = await serve(
        orion((r) => r.get('post/new', says(''))),
        posts,
      );
      expect(await reasons('/posts/new')).to.eql([
        ...reasonsUnder(''),
        'GET /post/new: needs /post, got /posts',
      ]);
      expect(await reasons('/gone')).to.eql([]);
    });

    it('looks past a mount that has passed the request on', async () => {
      const { reasons } = await serve(
        orion((r) => r.mount((ctx, next) => next(), { at: '/' })),
        posts,
      );
      expect(await reasons('/posts/new')).to.eql(reasonsUnder(''));
    });

    it('keeps the request’s text as text', async () => {
      const { page } = await serve(posts);
      const { text } = await page('/<b>/1');
      expect(text).to.include('needs /posts, got').and.not.include('<b>');
    });

    it('is still sent when a constraint throws', async () => {
      const fail = () => JSON.parse('');
      const routes = orion((r) =>
        r
          .subdomain('api', (s) => s.get('x', says('')))
          .constraint(fail, (s) => s.post('x', says(''))),
      );
      const { page, logged } = await serve(routes, (ctx) => ctx.throw(404));
      expect([(await page('/x')).status, logged.length]).to.eql([404, 1]);
    });
  });
}
