import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { visitsOf } from '../../dispatch/router-state.js';
import type { Internals } from '../../tools/internals.js';
import type { Claim, claimsOf } from './socket-urls.js';
import { Declining } from './upgrade-filter.js';
import { exchange } from './send-to-app.js';
import { Handover } from './upgrade-request.js';
import { openSocket } from './open-socket.js';
import type { Pool } from './socket-server.js';
import { markUpgrade } from '../../dispatch/upgrade.js';

/** One `attach`. */
export interface Line {
  readonly internals: Internals;
  readonly pool: Pool;
  readonly claim: ReturnType<typeof claimsOf>;
  readonly hasConnectRoute: boolean;
}

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;
type Arrival = [req: IncomingMessage, stream: Duplex, head: Buffer];

/** Sorts one server's upgrades among the routers attached to it and its other listeners. */
export class Switchboard {
  readonly #server: Server;
  readonly #lines = new Set<Line>();
  readonly #emit: Emit;
  readonly #declining: Declining;

  constructor(server: Server) {
    this.#server = server;
    this.#emit = server.emit.bind(server) as Emit;
    this.#declining = new Declining(server, (req) => this.#lines.size > 0 && this.#declines(req));
    // Other listeners must not see our upgrades at all. Socket.IO ends any that is still
    // unanswered after a second, and a `ws` server with a path refuses the rest at once.
    server.emit = this.#intercept;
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

  readonly #intercept: Emit = (event, ...args) => {
    switch (event) {
      case 'connection':
      case 'secureConnection': {
        const heard = this.#emit(event, ...args);
        this.#declining.watch(args[0] as Socket);
        return heard;
      }
      case 'request':
      case 'checkContinue':
      case 'checkExpectation': {
        const [req, res] = args as [IncomingMessage, ServerResponse];
        this.#declining.closeIfLast(req, res);
        if (!this.#declining.isStray(req)) break;
        // This waits for the answers before it.
        res.destroy();
        return true;
      }
      case 'connect': {
        if (!this.#declining.isStray(args[0] as IncomingMessage)) break;
        const handover = new Handover(...(args as Arrival));
        handover.awaitTurn(handover.abandon);
        return true;
      }
      case 'upgrade': {
        if (this.#lines.size === 0) break;
        const handover = new Handover(...(args as Arrival));
        handover.awaitTurn(() => this.#sort(handover, () => this.#emit(event, ...args)));
        return true;
      }
    }
    return this.#emit(event, ...args);
  };

  /** Whether an upgrade is neither for us nor for another listener. */
  #declines(req: IncomingMessage): boolean {
    const protocol = req.headers.upgrade?.toLowerCase();
    if (isHandshake(req)) return declaresBody(req) && this.#claim(req) !== undefined;
    // With too many headers, Node may have dropped the one that names the protocol.
    return protocol === undefined || protocol === 'h2c' || this.#isAlone();
  }

  #isAlone(): boolean {
    return this.#server.listeners('upgrade').every((it) => it === keepUpgradesComing);
  }

  #claim({ url = '' }: IncomingMessage): Claim {
    if (this.#isAlone()) return 'certain';
    const claims = [...this.#lines].map(({ claim }) => claim(url));
    return claims.includes('certain') ? 'certain' : claims.find(Boolean);
  }

  #sort(handover: Handover, offerToOthers: () => void): void {
    const { req, connection } = handover;
    if (this.#declines(req)) return this.#declineLate(handover);
    const claim = isHandshake(req) ? this.#claim(req) : undefined;
    if (claim && handover.hasParsedBody) {
      return handover.refuse(400, 'A websocket handshake cannot have a body');
    }
    if (claim === 'certain') return this.#serve(handover, () => connection);
    offerToOthers();
    if (claim === undefined) return handover.expireIn(this.#server.headersTimeout);
    setImmediate(() => {
      if (!connection.writable || handover.isAnswered) return;
      // A slow listener may yet shake hands too, and `ws` throws if it finds the connection in use.
      this.#serve(handover, () => Duplex.from({ readable: connection, writable: connection }));
    });
  }

  /** For a connection that was open before `attach`. Its parser is gone, and with it any body. */
  #declineLate(handover: Handover): void {
    const { req } = handover;
    if (declaresBody(req) || !['GET', 'HEAD'].includes(req.method ?? '')) {
      return handover.refuse(503, 'Send the request again on a new connection');
    }
    delete req.headers.upgrade;
    exchange(this.#server, handover);
  }

  #serve(handover: Handover, stream: () => Duplex): void {
    const { req, head } = handover;
    let accepted: { pool: Pool; open: (socket: WebSocket) => void } | undefined;
    const { url = '' } = req;
    markUpgrade(req, {
      isExpectedBeyond: (own) => [...this.#lines].some(({ claim }) => claim(url, own)),
      objection: (ctx) => this.#poolFor(ctx).checkOrigin(ctx),
      accept: (ctx, open) => {
        // Bound, so that the request's AsyncLocalStorage reaches the handler.
        const bound = AsyncResource.bind((socket: WebSocket) => openSocket(socket, ctx, open));
        accepted = { pool: this.#poolFor(ctx), open: bound };
      },
    });
    exchange(this.#server, handover, {
      wanted: (res) => accepted !== undefined && res.statusCode === 101,
      begin: (res) => {
        // Another listener may have got there first.
        if (!handover.isAnswered) accepted?.pool.shakeHands(res, stream(), head, accepted.open);
      },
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

  readonly #connect = (...arrival: Arrival): void => {
    const handover = new Handover(...arrival);
    const { req, connection, head } = handover;
    // `CONNECT example.com:443` has no path, so routes see it as `/example.com:443`.
    if (!req.url?.startsWith('/')) req.url = `/${req.url}`;
    if (head.length > 0) connection.unshift(head);
    handover.awaitTurn(() => exchange(this.#server, handover));
  };
}

function isHandshake({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

function declaresBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Node sets upgrades aside only while the event has a listener. */
function keepUpgradesComing(): void {}
