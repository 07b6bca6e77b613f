import https from 'node:https';
import { expect } from 'chai';
import express from 'express';
import Koa from 'koa';
import { orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import { onEveryHost } from '../../support/hosts.js';
import { serveApp, start } from '../../support/http.js';
import { attach, connect, TLS_CLIENT, TLS_SERVER } from '../../support/sockets.js';

const draw = (r) => r.ws('x', (socket) => socket.send('hello'));

onEveryHost('the origin of a websocket', (host) => {
  async function serve(options, settings) {
    const app = await host.serve(draw, options, settings);
    attach(app.routes, app.server);
    const open = (origin, headers) =>
      connect(app.port, '/x', { origin, headers: { host: 'site.test', ...headers } });
    const statuses = async (headers, site = headers?.host ?? 'site.test') => [
      (await open(`http://${site}`, headers)).status,
      (await open(`https://${site}`, headers)).status,
    ];
    return { open, statuses };
  }

  it('may have either scheme behind a proxy that is not trusted', async () => {
    const { statuses } = await serve();
    expect(await statuses()).to.eql([101, 101]);
    expect(await statuses({ 'x-forwarded-proto': 'http' })).to.eql([101, 101]);
  });

  it('has the scheme that a trusted proxy names', async () => {
    const { statuses } = await serve({}, { proxy: true });
    for (const proto of ['https', 'HTTPS, http', 'wss']) {
      expect(await statuses({ 'x-forwarded-proto': proto }), proto).to.eql([403, 101]);
    }
    expect(await statuses({ 'x-forwarded-proto': 'http' })).to.eql([101, 403]);
    expect(await statuses()).to.eql([101, 101]);
  });

  it('has the scheme of the origin option, on that site only', async () => {
    const { statuses } = await serve({ origin: 'https://site.test' });
    expect(await statuses()).to.eql([403, 101]);
    expect(await statuses({ host: 'shop.site.test' })).to.eql([403, 101]);
    expect(await statuses({ host: 'site.test:3000' })).to.eql([101, 101]);
    expect(await statuses({ host: 'localhost' })).to.eql([101, 101]);
  });

  it('is refused with what did not match', async () => {
    const { open } = await serve({ origin: 'https://site.test' });
    for (const [origin, reason] of Object.entries({
      'https://other.test': /host is other\.test and the request's is site\.test.*origins option/,
      'http://site.test': /scheme is http and the request's is https.*X-Forwarded-Proto/,
      'https://site.test:8443': /port is 8443 and the request's is 443.*\$http_host/,
      null: /names no host/,
    })) {
      const { status, headers, text } = await open(origin);
      expect([status, headers['content-type']]).to.eql([403, 'text/plain; charset=utf-8']);
      expect(text).to.match(reason);
    }
  });
});

describe('the origin of a websocket', () => {
  it('is https on a TLS connection', async () => {
    const routes = orion(draw);
    const { server, port } = await start(
      https.createServer(TLS_SERVER, new Koa().use(routes).callback()),
    );
    attach(routes, server);
    const open = (scheme) =>
      connect(port, '/x', {
        ...TLS_CLIENT,
        scheme: 'wss',
        origin: `${scheme}://127.0.0.1:${port}`,
      });
    expect([(await open('http')).status, (await open('https')).status]).to.eql([403, 101]);
  });

  it('is refused with the reason by Express in production too', async () => {
    const routes = orion(draw);
    const { server, port } = await serveApp(
      express().set('env', 'production').use(toExpress(routes)),
    );
    attach(routes, server);
    const { text } = await connect(port, '/x', { origin: 'https://other.test' });
    expect(text).to.include("the page's host is other.test");
  });
});
