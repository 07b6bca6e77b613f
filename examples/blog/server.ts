import type { AddressInfo } from 'node:net';
import { app } from './app.js';
import { routes } from './routes.js';
import { settings } from './settings.js';
import { changes } from './store.js';

const GRACE = 5000;

const server = app.listen(settings.port, '127.0.0.1', () => {
  const { port } = server.address() as AddressInfo;
  console.log(`The blog is at http://localhost:${port}${settings.basePath}`);
});
const sockets = routes.attach(server);

/** Lets requests finish. Websockets and event streams never finish, so it closes them. */
function shutDown(): void {
  server.close();
  void sockets.close();
  changes.emit('close');
  // `close` ends only the connections that are idle at that moment.
  setInterval(() => server.closeIdleConnections(), 50).unref();
  setTimeout(() => server.closeAllConnections(), GRACE).unref();
}
process.once('SIGTERM', shutDown).once('SIGINT', shutDown);
