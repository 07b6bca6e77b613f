import type { AddressInfo } from 'node:net';
import { app } from './app.js';
import { routes } from './routes.js';

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`The blog is at http://localhost:${(server.address() as AddressInfo).port}`);
});
routes.attach(server);
