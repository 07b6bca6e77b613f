// Runs the code of docs/recipes.md, for what a one-line assertion on the page cannot show.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import request from 'supertest';
import { project } from '../support/project.js';

const sections = readFileSync('docs/recipes.md', 'utf8').split(/^## /m);
const section = (heading) => sections.find((text) => text.startsWith(heading));

async function recipe(heading, edit = (code) => code) {
  const [, code] = /```js\n(.*?)```/s.exec(section(heading));
  const module = edit(code).replace('koa.listen(3000);', 'export { koa };');
  return import(pathToFileURL(join(project({ 'app.js': module }), 'app.js')).href);
}

/** A client that keeps cookies. */
const browser = (koa) => request.agent(koa.callback());

describe('the recipes', function () {
  this.timeout(60_000);

  describe('for sessions', () => {
    const ann = { name: 'ann', password: 'secret' };

    it('signs a user in and out', async () => {
      const client = browser((await recipe('Sessions')).koa);
      await client.get('/me').expect(401);
      await client
        .post('/session')
        .send(ann)
        .expect(204)
        .expect('Set-Cookie', /httponly/);
      await client.get('/me').expect(200, { id: 1 });
      await client.delete('/session').expect(204);
      await client.get('/me').expect(401);
    });

    it('refuses a cookie that the user has changed', async () => {
      const { koa } = await recipe('Sessions');
      const { headers } = await browser(koa).post('/session').send(ann);
      const [cookie, signature] = headers['set-cookie'].map((line) => line.split(';')[0]);
      const content = JSON.parse(atob(cookie.slice('session='.length)));
      const changed = `session=${btoa(JSON.stringify({ ...content, userId: 2 }))}`;
      await browser(koa).get('/me').set('Cookie', `${cookie}; ${signature}`).expect(200);
      await browser(koa).get('/me').set('Cookie', `${changed}; ${signature}`).expect(401);
    });

    it('marks the cookie as secure behind a trusted proxy', async () => {
      const { koa } = await recipe('Sessions');
      koa.proxy = true;
      const signIn = browser(koa).post('/session').set('X-Forwarded-Proto', 'https');
      await signIn.send(ann).expect('Set-Cookie', /; secure/);
    });
  });

  it('for CORS allows only the listed origin', async () => {
    const client = browser((await recipe('CORS')).koa);
    const preflight = (origin) =>
      client.options('/settings').set({ Origin: origin, 'Access-Control-Request-Method': 'PUT' });
    await preflight('https://app.example.com')
      .expect(204)
      .expect('Access-Control-Allow-Origin', 'https://app.example.com')
      .expect('Access-Control-Allow-Credentials', 'true');
    const { headers } = await preflight('https://other.example.com');
    expect(headers).not.to.have.property('access-control-allow-origin');
  });

  it('for CSRF accepts a token only from the session that got it', async () => {
    const { koa } = await recipe('CSRF');
    const client = browser(koa);
    const [, token] = /name="_csrf" value="(.+?)"/.exec((await client.get('/profile')).text);
    const form = { name: 'Ann', _csrf: token };
    await client.post('/profile').type('form').send(form).expect(200, { name: 'Ann' });
    await client.post('/profile').set('X-CSRF-Token', token).field('name', 'Ann').expect(200);
    await client.post('/profile').type('form').send({ name: 'Ann' }).expect(403);
    await client.delete('/profile').expect(403);
    await browser(koa).post('/profile').type('form').send(form).expect(403);
  });

  it('for rate limits refuses the sixth request, on that route only', async () => {
    const client = browser((await recipe('Rate limiting')).koa);
    for (let sent = 0; sent < 5; sent++) await client.post('/messages').expect(200);
    await client.post('/messages').expect(429).expect('Retry-After', /^\d+$/);
    await client.get('/messages').expect(200);
  });

  describe('for timeouts', () => {
    const shorten = (code) => code.replace('timeout(5000)', 'timeout(1)');

    it('responds with 503 and aborts the signal', async () => {
      const { koa } = await recipe('Request timeout', shorten);
      let signal;
      koa.on('error', (_, ctx) => (signal = ctx.state.signal));
      await browser(koa).get('/slow').expect(503, 'The request took too long');
      expect(signal.aborted).to.equal(true);
    });

    it('responds even if the handler ignores the signal', async () => {
      const { koa } = await recipe('Request timeout', (code) =>
        shorten(code).replace(/sleep\(.*\}\)/, 'new Promise(() => {})'),
      );
      await browser(koa).get('/slow').expect(503);
    });
  });

  it('for logging writes the route and the final status', async () => {
    const { koa, logger } = await recipe(
      'Logging',
      (code) => `const console = {};\nexport { console as logger };\n${code}`,
    );
    async function logged(path) {
      const line = new Promise((resolve) => (logger.log = resolve));
      await browser(koa).get(path);
      const { id, ms, ...rest } = JSON.parse(await line);
      expect(id).to.match(/^[\da-f-]{36}$/);
      expect(ms).to.be.a('number');
      return rest;
    }
    const shown = JSON.parse(/```json\n(.*?)```/s.exec(section('Logging'))[1]);
    const { method, route, pattern, status } = shown;
    expect(await logged('/posts/7')).to.eql({ method, route, pattern, status });
    expect(await logged('/posts/8')).to.eql({ method, route, pattern, status: 410 });
    expect(await logged('/nothing')).to.eql({ method, status: 404 });
  });

  it('for Lambda responds to an API Gateway event', async () => {
    const { handler } = await recipe('AWS Lambda');
    const event = {
      version: '2.0',
      rawPath: '/posts/7',
      rawQueryString: '',
      headers: { host: 'api.example.com' },
      requestContext: { http: { method: 'GET', path: '/posts/7', sourceIp: '192.0.2.1' } },
    };
    expect(await handler(event, {})).to.include({ statusCode: 200, body: '{"id":"7"}' });
  });
});
