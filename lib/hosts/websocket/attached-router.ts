import { METHODS } from 'node:http';
import type { Context } from 'koa';
import { routerStatesOf } from '../../dispatch/router-state.js';
import type { Route } from '../../route/route.js';
import { allRoutesOf, hasConnectRoute, type Internals } from '../../tools/internals.js';
import type { AttachOptions } from './options.js';
import { SocketServer } from './socket-server.js';
import { type CandidateFinder, candidateFinder } from './socket-urls.js';

/** One call of `attach`. */
export class AttachedRouter {
  readonly options: AttachOptions;
  readonly sockets: SocketServer;
  readonly socketRoutes: CandidateFinder;
  readonly connectRoutes: CandidateFinder;
  /** Orion cannot see the routes of a mounted app, nor other routers in an app that it did not make. */
  readonly mayHaveSockets: boolean;
  readonly hasConnectRoute: boolean;

  constructor(
    readonly internals: Internals,
    options: AttachOptions,
    isWholeApp: boolean,
  ) {
    this.sockets = new SocketServer(options);
    this.options = { ...options };
    this.socketRoutes = candidateFinder(internals, isSocketRoute, options.prefix);
    this.connectRoutes = candidateFinder(internals, isConnectRoute, '/');
    this.mayHaveSockets =
      !isWholeApp ||
      allRoutesOf(internals).some(({ route }) => isSocketRoute(route) || route.kind === 'mount');
    this.hasConnectRoute = hasConnectRoute(internals);
  }
}

/**
 * The socket server of the router whose route matched. Falls back to the nearest outer router that
 * is attached, and then to the first attached router.
 */
export function socketsFor(attached: ReadonlySet<AttachedRouter>, ctx: Context): SocketServer {
  const routers = [...attached];
  const passed = routerStatesOf(ctx.routes).flatMap(({ namedRoutes }) =>
    routers.filter((it) => it.internals.namedRoutes === namedRoutes),
  );
  return (
    (passed[0] ?? routers[0])?.sockets ??
    ctx.throw(503, 'The server is shutting down', { expose: true })
  );
}

function isSocketRoute({ kind }: Route): boolean {
  return kind === 'websocket';
}

function isConnectRoute({ methods }: Route): boolean {
  return methods !== METHODS && methods.includes('CONNECT');
}
