import type { Server as HttpServer } from 'node:http';
import { Server } from 'node:net';
import type { Internals } from '../../tools/internals.js';
import { Mistake } from '../../base/orion-error.js';
import type { Attachment, AttachOptions } from '../routes.js';
import { lazy } from '../../base/memoize.js';
import { claimsOf, hasConnectRoute } from './socket-urls.js';
import { Pool } from './socket-server.js';
import { type Line, Switchboard } from './upgrade-listener.js';

const switchboards = new WeakMap<Server, Switchboard>();

export function attach(
  server: Server,
  internals: Internals,
  options: AttachOptions = {},
): Attachment {
  if (!(server instanceof Server)) {
    throw new Mistake(
      'attach takes the HTTP server, not the app: routes.attach(app.listen(3000)).',
    );
  }
  const pool = new Pool(options);
  const line: Line = {
    internals,
    pool,
    claim: claimsOf(internals),
    hasConnectRoute: hasConnectRoute(internals),
  };
  const switchboard = switchboards.get(server) ?? new Switchboard(server as HttpServer);
  switchboards.set(server, switchboard);
  switchboard.add(line);
  return {
    close: lazy(() => {
      switchboard.remove(line);
      return pool.close();
    }),
  };
}
