import { once } from 'node:events';
import cors from '@koa/cors';
import { expect } from 'chai';
import Koa from 'koa';
import { HttpError, orion, renderErrors, requestId } from 'koa-orion';
import { koaHosts, says } from '../support/hosts.js';
import { serveApp } from '../support/http.js';

class UserNotFound extends HttpError.of(404) {}

const thrower = (make) => (ctx) => {
  ctx.set({ ETag: '"stale"', 'Cache-Control': 'max-age=999' });
  throw make(ctx);
};

const routes = orion((r) => {
  r.get(
    'expected',
    thrower(() => new UserNotFound('No <user> 42', { id: 42 })),
    { accept: ['text', 'html', 'json', 'application/problem+json'] },
  );
  r.get(
    'bare',
    thrower(() => new UserNotFound()),
  );
  r.get('koa', (ctx) => ctx.throw(401, 'Log in', { headers: { 'WWW-Authenticate': 'Basic' } }));
  r.get('unavailable', (ctx) => ctx.throw(503, 'secret'));
  r.get(
    'unexpected',
    thrower(() => new Error('secret <script>')),
  );
  r.get(
    'upstream',
    thrower(() =>
      Object.assign(new Error('secret'), {
        status: 401,
        response: {},
        headers: { 'X-Key': 'secret' },
      }),
    ),
  );
  r.get(
    'marked',
    thrower(() => Object.assign(new Error('secret'), { status: 409 })),
  );
  r.get(
    'string',
    thrower(() => 'secret'),
  );
  r.get('own', (ctx) => {
    ctx.status = 400;
    return 'my own words';
  });
  r.get('users/:id/settings', says(''));
});

for (const { name, Koa } of koaHosts) {
  describe(`renderErrors, on ${name}`, () => {
    async function serve(env) {
      const logged = [];
      const app = new Koa({ env }).on('error', (error) => logged.push(error));
      return Object.assign(
        await serveApp(app.use(requestId()).use(renderErrors()).use(cors()).use(routes)),
        { logged },
      );
    }

    for (const env of ['production', 'development']) {
      it(`renders expected errors by Accept and logs none, in ${env}`, async () => {
        const app = await serve(env);
        await app
          .get('/expected')
          .expect(404, '404 User Not Found — No <user> 42')
          .expect('Content-Type', /text\/plain/);
        await app.get('/bare').accept('png').expect(404, '404 User Not Found');
        await app
          .get('/bare')
          .accept('json')
          .expect('{"error":{"name":"User Not Found","message":null,"code":404,"payload":null}}');
        await app.get('/expected.json').accept('html').expect('Content-Type', /json/);
        await app
          .get('/expected')
          .accept('application/problem+json')
          .expect('Content-Type', /^application\/problem\+json/)
          .expect({
            type: '/problems/user-not-found',
            title: 'User Not Found',
            status: 404,
            detail: 'No <user> 42',
            payload: { id: 42 },
          });
        await app
          .get('/expected')
          .accept('html')
          .expect(404, /<h1>User Not Found<\/h1>\s*<p class="message">No &lt;user&gt; 42/);
        await app
          .get('/koa')
          .expect('401 Unauthorized — Log in')
          .expect('WWW-Authenticate', 'Basic');
        expect(app.logged).to.eql([]);
      });
    }

    it('renders a status left without a body, and keeps the headers that matter', async () => {
      const app = await serve('production');
      await app.get('/nowhere').expect(404, '404 Not Found');
      await app
        .get('/nowhere')
        .accept('application/problem+json')
        .expect({ type: 'about:blank', title: 'Not Found', status: 404 });
      await app.get('/own').expect(400, 'my own words');
      await app.post('/bare').expect('405 Method Not Allowed').expect('Allow', 'GET, HEAD');
      const { headers } = await app.get('/unexpected').set('Origin', 'https://a.test');
      expect(headers)
        .to.include.keys('access-control-allow-origin', 'x-request-id')
        .and.not.have.any.keys('etag', 'cache-control');
    });

    it('lets nothing of an unexpected error out in production, and logs it once', async () => {
      const app = await serve('production');
      await app.get('/unexpected').expect(500, '500 Internal Server Error');
      expect(app.logged).to.have.length(1);
      await app
        .get('/unexpected')
        .accept('json')
        .expect({
          error: { name: 'Internal Server Error', message: null, code: 500, payload: null },
        });
      for (const [path, status] of Object.entries({
        '/unexpected': 500,
        '/upstream': 500,
        '/string': 500,
        '/marked': 409,
        '/unavailable': 503,
        '/user/1/settings': 404,
      })) {
        for (const accept of [
          'text/plain',
          'text/html',
          'application/json',
          'application/problem+json',
        ]) {
          const response = await app.send('GET', path, { accept });
          expect(response.status).to.equal(status);
          expect(response.text + JSON.stringify(response.headers)).not.to.match(
            /secret|\.ts|\.js|:id/,
          );
        }
      }
    });

    it('shows message, backtrace, source lines and nearest routes when verbose', async () => {
      const app = await serve('development');
      const { body } = await app.get('/unexpected').accept('json');
      expect(body.error.message).to.equal('secret <script>');
      expect(body.error.payload.backtrace[0]).to.include('render-errors.test.ts');
      const page = await app.get('/unexpected').accept('html');
      expect(page.text)
        .to.match(/class="thrown"><b>\d+<\/b>.*new Error\(&#39;secret/)
        .and.not.include('<script>');
      await app
        .get('/user/1/settings')
        .accept('html')
        .expect(404, /Nearest routes.*\s*<td>GET<td>\/users\/:id\/settings/);
    });

    it('is opt-in: without it an HttpError is an ordinary Koa error', async () => {
      const app = await serveApp(new Koa().use(routes));
      await app.get('/expected').expect(404, 'No <user> 42');
    });
  });
}

describe('HttpError', () => {
  it('says where a status goes, when it is given one for a message', async () => {
    const listeners = process.listeners('warning');
    process.removeAllListeners('warning');
    expect(new HttpError(404)).to.include({ status: 500, message: '404' });
    const [warning] = await once(process, 'warning');
    for (const listener of listeners) process.on('warning', listener);
    expect(warning.message).to.include('HttpError.of(404)');
  });
});

describe('requestId', () => {
  const serve = (options) =>
    serveApp(
      new koaHosts[1].Koa().use(requestId(options)).use((ctx) => (ctx.body = ctx.request.id)),
    );
  const UUID = /^[\da-f-]{36}$/;

  it('makes a UUID, and takes a well-formed id only with trust', async () => {
    const { text, headers } = await (
      await serve()
    )
      .get('/')
      .set('X-Request-Id', 'mine')
      .expect(UUID);
    expect(headers['x-request-id']).to.equal(text);
    const trusting = await serve({ trust: true });
    await trusting.get('/').set('X-Request-Id', 'mine').expect('mine');
    await trusting.get('/').set('X-Request-Id', '<b>').expect(UUID);
  });
});

describe('renderErrors, given an error that resists', () => {
  const serveError = async (error) => {
    const errors = [];
    const koa = new koaHosts[1].Koa().on('error', ({ message }) => errors.push(message));
    const app = await serveApp(koa.use(renderErrors()).use(() => Promise.reject(error)));
    return { errors, ask: (accept) => app.send('GET', '/', { accept }) };
  };

  it('sends a BigInt in a payload as its digits', async () => {
    const { ask } = await serveError(new UserNotFound('No user', { id: 2n ** 64n }));
    const payload = { id: '18446744073709551616' };
    expect((await ask('application/json')).json.error).to.deep.include({ code: 404, payload });
    expect((await ask('application/problem+json')).json).to.deep.include({ status: 404, payload });
  });

  it('leaves out and reports a payload or a header that cannot be sent', async () => {
    const loop = {};
    const error = new UserNotFound('No user', Object.assign(loop, { loop }));
    const { ask, errors } = await serveError(Object.assign(error, { headers: { 'X-A': 'a\nb' } }));
    const { status, json } = await ask('application/json');
    expect([status, json.error.payload]).to.eql([404, null]);
    expect(errors.join()).to.match(/X-A.*The payload of User Not Found is not JSON/);
  });
});

describe('the nearest routes', () => {
  it('begin with one whose namespace was left out', async () => {
    const routes = orion((r) => {
      for (const path of ['news', 'assets', 'tags', 'administration/users']) r.get(path, () => '');
    });
    const app = await serveApp(new Koa().use(renderErrors({ verbose: true })).use(routes));
    await app
      .get('/users')
      .accept('html')
      .expect(404, /Nearest routes.*\s*<td>GET<td>\/administration\/users/);
  });
});
