import type { Server as HttpServer } from 'node:http';
import { Server } from 'node:net';
import type { Internals } from '../internals.js';
import { Mistake } from '../mistakes/mistake.js';
import type { Attachment, AttachOptions } from '../types/routes.js';
import { lazy } from '../values/memo.js';
import { claimsOf, hasConnectRoute } from './claims.js';
import { Pool } from './pool.js';
import { type Line, Switchboard } from './switchboard.js';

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
