import type { IncomingMessage } from 'node:http';
import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import type { NamedRoutes } from '../helpers/named-routes.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import type { Route } from '../route/route.js';

export type Open = (socket: WebSocket) => unknown;

/** A router that a request has reached, and the route that it ran, if any. */
export interface RouterVisit {
  readonly namedRoutes: NamedRoutes;
  readonly route: Route | undefined;
}

/** A request for a websocket on its way through the app, as its transport shows it to the route. */
export interface Upgrade {
  /** Each router adds itself, if the transport needs to know whether a route matched. */
  readonly visits?: RouterVisit[] | undefined;
  /** Why the request is forbidden whatever the route says, if it is. */
  checkOrigin(ctx: Context): string | undefined;
  /** Whether a socket route other than these, in a mounted or later router, may be for it. */
  isExpectedBeyond(own: readonly CompiledRoute[]): boolean;
  /** `open` gets the socket once the middleware has unwound, unless that changes the answer. */
  accept(ctx: Context, open: Open): void;
}

const UPGRADE = Symbol.for('koa-orion.upgrade');

type Marked = IncomingMessage & { [UPGRADE]?: Upgrade | undefined };

export function upgradeOf(req: Marked): Upgrade | undefined {
  return req[UPGRADE];
}

export function markUpgrade(req: Marked, upgrade: Upgrade | undefined): void {
  req[UPGRADE] = upgrade;
}
