import type { AddressInfo } from 'node:net';
import Koa from 'koa';
import { db } from './db/index.js';
import { migrate } from './db/migrate.js';
import { changes } from './models/changes.js';
import { routes } from './routes.js';
import { settings } from './settings.js';
import { renderErrors, requestId } from 'koa-orion';

await migrate();
await changes.follow();

const app = new Koa({ env: settings.environment })
  .use(requestId())
  .use(renderErrors({ default: 'json' }))
  .use(routes);
const server = app.listen(settings.port, settings.host, () => {
  const origin = `http://localhost:${(server.address() as AddressInfo).port}`;
  console.log(`The Todo API is at ${origin}/items, and its web page is at ${origin}/app/`);
});
const sockets = routes.attach(server);

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    void sockets.close();
    changes.stop();
    server.close(() => void db.destroy());
  });
}
