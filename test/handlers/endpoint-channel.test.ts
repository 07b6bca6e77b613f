import { expect } from 'chai';
import { channel } from 'koa-orion';
import { z } from 'zod';
import { onEveryHost } from '../support/hosts.js';
import { attach, connect } from '../support/sockets.js';

onEveryHost('a channel’s params', ({ serve }) => {
  it('are converted like an endpoint’s, and take headers', async () => {
    const room = channel({
      params: {
        path: z.object({ id: z.int() }),
        query: z.object({ quiet: z.boolean() }),
        headers: z.object({ 'X-Since': z.int() }),
      },
      onOpen: ({ socket, params }) => socket.send(JSON.stringify(params)),
    });
    const app = await serve((r) => r.ws('rooms/:id', room));
    attach(app.routes, app.server);
    const peer = await connect(app.port, '/rooms/7?quiet=off', { headers: { 'x-since': '3' } });
    expect(JSON.parse((await peer.received(1))[0])).to.eql({
      path: { id: 7 },
      query: { quiet: false },
      headers: { 'X-Since': 3 },
    });
    expect((await connect(app.port, '/rooms/7?quiet=off')).status).to.equal(400);
  });
});
