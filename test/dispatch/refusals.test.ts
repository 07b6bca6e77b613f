import cors from '@koa/cors';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { onEveryHost, says } from '../support/hosts.js';

onEveryHost('refusals', ({ serve, serveRouters, express }) => {
  const draw = (r) => {
    r.get('x/:id', says('get')).put('x/:id', says('put'), { type: 'json' });
    r.delete('x/:id', says('delete'), { constraints: { id: /\d+/ } });
    r.host('admin.test', (h) => h.patch('x/:id', says('patch')));
    r.ws('live', () => {});
  };

  it('answers 405 with the methods of the routes that fit', async () => {
    const app = await serve(draw);
    await app.post('/x/1').expect(405).expect('Allow', 'GET, HEAD, PUT, DELETE');
    await app.delete('/x/one').expect(405).expect('Allow', 'GET, HEAD, PUT');
    await app.options('/x/one').expect(204).expect('Allow', 'GET, HEAD, PUT');
    await app.options('/y').expect(404);
  });

  it('answers 415 before 406, and 426 for a websocket route', async () => {
    const app = await serve(draw);
    await app.put('/x/1').type('text').accept('html').send('x').expect(415);
    await app.put('/x/1').accept('html').send({}).expect(406).expect('Vary', 'Accept');
    await app.get('/live').expect(426).expect('Upgrade', 'websocket');
  });

  it('answers a GET with 426 where the path of a websocket has another method', async () => {
    const app = await serve((r) => r.ws('x', () => {}).post('x', says('')));
    await app.get('/x').expect(426).expect('Upgrade', 'websocket');
    await app.put('/x').expect(405).expect('Allow', 'POST');
    expect(app.routes.recognize('GET', '/x').status).to.equal(426);
  });

  it('lets the rest of the app answer first, with the request as it came', async () => {
    const app = await serve(
      draw,
      {},
      { rest: (req, routes) => `${req.method} ${req.url} ${typeof routes}` },
    );
    await app
      .post('/x/1?a=b')
      .set('X-HTTP-Method-Override', 'PATCH')
      .expect(200, 'POST /x/1?a=b object');
    expect(await app.answer('/other/%E0')).to.equal('GET /other/%E0 object');
  });

  it('passes a preflight through the middleware of the route it names', async () => {
    const app = await serve((r) => {
      r.get('x', says('private'));
      r.scope((s) => s.use(cors()).put('x', () => expect.fail('the handler ran')));
    });
    const preflight = (method) =>
      app
        .options('/x')
        .set({ Origin: 'https://a.test', 'Access-Control-Request-Method': method })
        .expect(204);
    await preflight('PUT').expect('Access-Control-Allow-Origin', '*');
    expect((await preflight('GET')).headers).not.to.have.property('access-control-allow-origin');
  });

  it('answers a GET with 426 where another router has another method on the path', async function () {
    if (express) this.skip();
    const routers = [orion((r) => r.ws('x', () => {})), orion((r) => r.put('x', says('')))];
    for (const order of [routers, routers.toReversed()]) {
      const app = await serveRouters(order);
      const { headers } = await app.get('/x').expect(426).expect('Upgrade', 'websocket');
      expect(headers).not.to.have.property('allow');
      await app.post('/x').expect(405).expect('Allow', 'PUT');
    }
  });

  it('joins the methods of two routers', async function () {
    // Under Express a router that falls through hands the request over for good.
    if (express) this.skip();
    const app = await serveRouters([
      orion((r) => r.get('x', says(''))),
      orion((r) => r.put('x', says(''))),
    ]);
    await app.post('/x').expect(405).expect('Allow', 'GET, HEAD, PUT');
  });
});
