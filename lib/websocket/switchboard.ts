import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import type { Server, Socket } from 'node:net';
import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { visitsOf } from '../dispatch/visit.js';
import type { Internals } from '../internals.js';
import type { Claim } from './claims.js';
import { exchange } from './exchange.js';
import { openSocket } from './open-socket.js';
import type { Pool } from './pool.js';
import { replay } from './replay.js';
import { markUpgrade } from './upgrade.js';

/** One `attach`. */
export interface Line {
  readonly internals: Internals;
  readonly pool: Pool;
  readonly claim: (url: string) => Claim;
  readonly hasConnectRoute: boolean;
}

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;
type Arrival = [req: IncomingMessage, connection: Socket, head: Buffer];

/** Sorts one server's upgrades among the routers attached to it and its other listeners. */
export class Switchboard {
  readonly #server: Server;
  readonly #lines = new Set<Line>();
  readonly #emit: Emit;

  constructor(server: Server) {
    this.#server = server;
    this.#emit = server.emit.bind(server);
    // Other listeners must not see our upgrades at all. Socket.IO ends any that is still
    // unanswered after a second, and a `ws` server with a path refuses the rest at once.
    server.emit = ((event, ...args) =>
      event === 'upgrade' && this.#lines.size > 0
        ? this.#sort(...(args as Arrival))
        : this.#emit(event, ...args)) satisfies Emit;
  }

  add(line: Line): void {
    this.#lines.add(line);
    this.#listen();
  }

  remove(line: Line): void {
    this.#lines.delete(line);
    this.#listen();
  }

  #listen(): void {
    this.#server.off('upgrade', keepUpgradesComing).off('connect', this.#connect);
    if (this.#lines.size > 0) this.#server.on('upgrade', keepUpgradesComing);
    if ([...this.#lines].some((line) => line.hasConnectRoute)) {
      this.#server.on('connect', this.#connect);
    }
  }

  #sort(...arrival: Arrival): boolean {
    const [req, connection] = arrival;
    const alone = this.#server.listenerCount('upgrade') <= 1;
    const protocol = req.headers.upgrade?.toLowerCase();
    if (protocol !== 'websocket' || req.method !== 'GET') {
      if (!alone && protocol !== 'h2c') return this.#emit('upgrade', ...arrival);
      replay(this.#server, ...arrival);
      return true;
    }
    const claims = alone ? ['certain'] : [...this.#lines].map(({ claim }) => claim(req.url ?? ''));
    if (claims.includes('certain')) {
      this.#serve(...arrival);
      return true;
    }
    if (claims.includes('possible')) {
      setImmediate(
        () => connection.writable && connection.bytesWritten === 0 && this.#serve(...arrival),
      );
    }
    return this.#emit('upgrade', ...arrival);
  }

  #serve(...[req, connection, head]: Arrival): void {
    let accepted: { pool: Pool; open: (socket: WebSocket) => void } | undefined;
    markUpgrade(req, {
      admit: (ctx) => this.#poolFor(ctx).checkOrigin(ctx),
      accept: (ctx, open) => {
        // Bound, so that the request's AsyncLocalStorage reaches the handler.
        const bound = AsyncResource.bind((socket: WebSocket) => openSocket(socket, ctx, open));
        accepted = { pool: this.#poolFor(ctx), open: bound };
      },
    });
    exchange(this.#server, req, connection, {
      wanted: (res) => accepted !== undefined && res.statusCode === 101,
      begin: (res) => accepted?.pool.shakeHands(res, connection, head, accepted.open),
    });
  }

  /** That of the router whose route matched, else of the nearest one around it, else the first. */
  #poolFor(ctx: Context): Pool {
    const lines = [...this.#lines];
    const visited = visitsOf(ctx.routes).flatMap(({ directory }) =>
      lines.filter((it) => it.internals.directory === directory),
    );
    return (
      (visited[0] ?? lines[0])?.pool ??
      ctx.throw(503, 'The server is shutting down', { expose: true })
    );
  }

  readonly #connect = (...[req, connection, head]: Arrival): void => {
    // `CONNECT example.com:443` has no path, so routes see it as `/example.com:443`.
    if (!req.url?.startsWith('/')) req.url = `/${req.url}`;
    if (head.length > 0) connection.unshift(head);
    exchange(this.#server, req, connection);
  };
}

/** Node sets upgrades aside only while the event has a listener. */
function keepUpgradesComing(): void {}
