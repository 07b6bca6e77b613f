import type { AddressInfo } from 'node:net';
import { html, orion } from 'koa-orion';

const routes = orion((app) => {
  app.root(() => 'Hello, world. Try /hello/you');
  app.get('hello/:name', (ctx) => html`<h1>Hello, ${ctx.params.name}</h1>`);
  app.ws('echo', (socket) => socket.on('message', (data, binary) => socket.send(data, { binary })));
});

const server = routes.listen({ port: process.env.PORT ?? 3000, host: '127.0.0.1' });
server.on('listening', () => {
  console.log(`Hello at http://localhost:${(server.address() as AddressInfo).port}`);
});
