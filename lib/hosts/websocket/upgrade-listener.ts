import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { markUpgrade, type RouterVisit } from '../../dispatch/upgrade.js';
import { type AttachedRouter, socketsFor } from './attached-router.js';
import { openSocket } from './open-socket.js';
import { sendToApp, type Trial } from './send-to-app.js';
import type { SocketServer } from './socket-server.js';
import type { Candidate } from './socket-urls.js';
import { UpgradeFilter } from './upgrade-filter.js';
import { ownerOf } from './upgrade-owner.js';
import { UpgradeRequest } from './upgrade-request.js';
import { wrapMethod } from './wrap-method.js';

/**
 * Milliseconds that other listeners have to respond before the app's refusal is sent. Socket.IO
 * closes the connection after 1000.
 */
const OTHER_LISTENERS_TIMEOUT = 900;

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;
type UpgradeArguments = [req: IncomingMessage, stream: Duplex, head: Buffer];

/**
 * Passes each of a server's upgrades to the attached routers or to the server's other listeners.
 */
export class UpgradeListener {
  readonly #server: Server;
  readonly #routers: ReadonlySet<AttachedRouter>;
  readonly #filter: UpgradeFilter;
  readonly #restoreEmit: () => void;

  constructor(server: Server, routers: ReadonlySet<AttachedRouter>) {
    this.#server = server;
    this.#routers = routers;
    this.#filter = new UpgradeFilter(server, (req) => this.#declines(req));
    // Wrap `emit`, because other listeners must not see Orion's upgrades. Socket.IO closes an
    // upgrade that has no response after a second, and a `ws` server with a path refuses it
    // immediately.
    this.#restoreEmit = wrapMethod<Emit>(server, 'emit', this.#intercept);
    server.on('upgrade', keepUpgradesComing);
  }

  /** Leaves the server as it was. */
  remove(): void {
    this.#server.off('upgrade', keepUpgradesComing);
    this.#restoreEmit();
    this.#filter.remove();
  }

  readonly #intercept = (emit: Emit, event: string | symbol, ...args: unknown[]): boolean => {
    switch (event) {
      case 'connection':
      case 'secureConnection': {
        const hadListeners = emit(event, ...args);
        this.#filter.watch(args[0] as Socket);
        return hadListeners;
      }
      case 'request':
      case 'checkContinue':
      case 'checkExpectation': {
        const [req, res] = args as [IncomingMessage, ServerResponse];
        this.#filter.closeIfLast(req, res);
        if (!this.#filter.isStray(req)) break;
        // This waits for the responses before it.
        res.destroy();
        return true;
      }
      case 'connect': {
        if (!this.#filter.isStray(args[0] as IncomingMessage)) break;
        const upgrade = new UpgradeRequest(...(args as UpgradeArguments));
        upgrade.awaitTurn(upgrade.abandon);
        return true;
      }
      case 'upgrade': {
        const upgrade = new UpgradeRequest(...(args as UpgradeArguments));
        upgrade.awaitTurn(() => this.#route(upgrade, () => emit(event, ...args)));
        return true;
      }
    }
    return emit(event, ...args);
  };

  /** Whether an upgrade is neither for us nor for another listener. */
  #declines(req: IncomingMessage): boolean {
    if (isHandshake(req)) {
      return declaresBody(req) && (this.#isAlone() || this.#candidatesFor(req).some(isLikely));
    }
    // With too many headers, Node may have dropped the one that names the protocol.
    const protocol = req.headers.upgrade?.toLowerCase();
    return protocol === undefined || protocol === 'h2c' || this.#isAlone();
  }

  #isAlone(): boolean {
    return this.#server.listeners('upgrade').every((it) => it === keepUpgradesComing);
  }

  #candidatesFor({ url = '', headers }: IncomingMessage): Candidate[] {
    return [...this.#routers].flatMap((router) => router.socketRoutes(url, headers));
  }

  #route(upgrade: UpgradeRequest, emit: () => void): void {
    const { req, connection } = upgrade;
    if (this.#declines(req)) return this.#declineLate(upgrade);
    const candidates = isHandshake(req) ? this.#candidatesFor(req) : [];
    const leaveToOthers = (): void => {
      if (connection.destroyed) return;
      emit();
      upgrade.expireIn(this.#server.headersTimeout);
    };
    const isAlone = this.#isAlone();
    if (isAlone || candidates.some(isLikely)) {
      if (upgrade.hasParsedBody) upgrade.refuse(400, 'A websocket handshake cannot have a body');
      else if (isAlone) this.#serve(upgrade, candidates);
      else this.#askAppFirst(upgrade, candidates, AsyncResource.bind(leaveToOthers));
    } else if (candidates.length === 0 || declaresBody(req) || upgrade.hasParsedBody) {
      leaveToOthers();
    } else {
      this.#askOthersFirst(upgrade, candidates, leaveToOthers);
    }
  }

  /** The URL is probably ours, but the router may be mounted elsewhere, or a constraint may fail. */
  #askAppFirst(upgrade: UpgradeRequest, candidates: Candidate[], leaveToOthers: () => void): void {
    const visits: RouterVisit[] = [];
    const mayRespond = async ({ statusCode }: ServerResponse): Promise<boolean> => {
      const owner = ownerOf(statusCode, visits, candidates);
      // A refusal is final, so that no other listener accepts a client that the app has refused.
      // The exception is 400, which may come from Socket.IO: it handles its own path before the app
      // does.
      if (owner === 'orion' || (owner === 'unknown' && statusCode !== 400)) return true;
      setImmediate(leaveToOthers);
      if (owner === 'others') return false;
      await sleep(OTHER_LISTENERS_TIMEOUT);
      return upgrade.isWaiting;
    };
    this.#serve(upgrade, candidates, { trial: { req: upgrade.copyRequest(), mayRespond }, visits });
  }

  /** The URL is ours only if the router is mounted under a prefix, or the app has other host settings. */
  #askOthersFirst(
    upgrade: UpgradeRequest,
    candidates: Candidate[],
    leaveToOthers: () => void,
  ): void {
    const { connection } = upgrade;
    const visits: RouterVisit[] = [];
    const deadline = performance.now() + OTHER_LISTENERS_TIMEOUT;
    const mayRespond = async ({ statusCode }: ServerResponse): Promise<boolean> => {
      const owner = ownerOf(statusCode, visits, candidates);
      if (owner === 'unknown') await sleep(Math.max(0, deadline - performance.now()));
      return owner !== 'others' && upgrade.isWaiting;
    };
    const trial = { req: upgrade.copyRequest(), mayRespond };
    // A slow listener may still attempt a handshake, and `ws` throws if the connection is already
    // in use.
    const stream = (): Duplex => Duplex.from({ readable: connection, writable: connection });
    leaveToOthers();
    setImmediate(
      () => upgrade.isWaiting && this.#serve(upgrade, candidates, { trial, visits, stream }),
    );
  }

  /**
   * Declines an upgrade on a connection that was open before `attach`. Its parser is gone, so a
   * body cannot be read.
   */
  #declineLate(upgrade: UpgradeRequest): void {
    const { req } = upgrade;
    if (declaresBody(req) || !['GET', 'HEAD'].includes(req.method ?? '')) {
      return upgrade.refuse(503, 'Send the request again on a new connection');
    }
    sendToApp(this.#server, upgrade);
  }

  #serve(
    upgrade: UpgradeRequest,
    candidates: Candidate[],
    {
      trial,
      visits,
      stream,
    }: { trial?: Trial; visits?: RouterVisit[]; stream?: () => Duplex } = {},
  ): void {
    let accepted: { sockets: SocketServer; open: (socket: WebSocket) => void } | undefined;
    markUpgrade(trial?.req ?? upgrade.req, {
      visits,
      isExpectedBeyond: (own) => candidates.some(({ compiled }) => !own.includes(compiled)),
      checkOrigin: (ctx) => socketsFor(this.#routers, ctx).checkOrigin(ctx),
      accept: (ctx, open) => {
        // Bound, so that the request's AsyncLocalStorage reaches the handler.
        const bound = AsyncResource.bind((socket: WebSocket) => openSocket(socket, ctx, open));
        accepted = { sockets: socketsFor(this.#routers, ctx), open: bound };
      },
    });
    const takeover = {
      wanted: (res: ServerResponse) => accepted !== undefined && res.statusCode === 101,
      begin: (res: ServerResponse) => {
        // Another listener may have responded first.
        if (upgrade.hasResponse) return;
        const connection = stream?.() ?? upgrade.connection;
        accepted?.sockets.handshake(res, connection, upgrade.head, accepted.open);
      },
    };
    sendToApp(this.#server, upgrade, takeover, trial);
  }
}

function isLikely(candidate: Candidate): boolean {
  return candidate.isLikely;
}

function isHandshake({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

function declaresBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Node treats a request as an upgrade only while the `upgrade` event has a listener. */
function keepUpgradesComing(): void {}
