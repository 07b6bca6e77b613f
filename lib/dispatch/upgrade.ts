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

/** A websocket upgrade in progress. The transport provides it, and the route uses it. */
export interface Upgrade {
  /** Each router adds itself, if the transport needs to know whether a route matched. */
  readonly visits?: RouterVisit[] | undefined;
  /** Returns the reason if the request's `Origin` is not allowed. */
  checkOrigin(ctx: Context): string | undefined;
  /** Whether a mounted or later router may have a websocket route for the request. */
  isExpectedBeyond(own: readonly CompiledRoute[]): boolean;
  /**
   * Calls `open` with the socket after all middleware has finished, unless it changed the response.
   */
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
