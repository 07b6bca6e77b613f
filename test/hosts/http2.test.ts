import { once } from 'node:events';
import http2 from 'node:http2';
import { expect } from 'chai';
import { endpoint, orion } from 'koa-orion';
import { z } from 'zod';
import { defer } from '../support/cleanup.js';
import { koaHosts } from '../support/hosts.js';

for (const { name, Koa } of koaHosts) {
  describe(`HTTP/2, on ${name}`, () => {
    it('routes by :authority, and reads a body that has no length', async () => {
      const echo = endpoint({ params: { json: z.unknown() }, call: ({ params }) => params.json });
      const routes = orion((r) =>
        r.subdomain('api', (api) => api.post('x', echo, { type: 'json' })),
      );
      const server = http2.createServer(new Koa().use(routes).callback()).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
      defer(() => {
        client.close();
        return server.close();
      });
      const post = async (type) => {
        const stream = client.request({
          ':method': 'POST',
          ':path': '/x',
          ':authority': 'api.example.com',
          'content-type': type,
        });
        return (await stream.end('{"a":1}').toArray()).join('');
      };
      expect(await post('application/json')).to.equal('{"a":1}');
      expect(await post('text/plain')).to.be.oneOf(['415', 'Unsupported Media Type']);
    });
  });
}
