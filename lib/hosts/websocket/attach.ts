import type { Server as HttpServer } from 'node:http';
import type { Server } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { lazy } from '../../base/memoize.js';
import { OrionError, warning, wrongType } from '../../base/orion-error.js';
import type { Internals } from '../../tools/internals.js';
import { AttachedRouter } from './attached-router.js';
import { listenForConnect } from './connect-listener.js';
import type { AttachOptions } from './options.js';
import { UpgradeListener } from './upgrade-listener.js';

/** The result of `routes.attach()`. Use it to close the websockets at shutdown. */
export interface Attachment {
  /**
   * Closes the open sockets with code 1001 and accepts no new ones. Resolves when all have closed.
   *
   * @example
   * const sockets = routes.attach(server);
   * await sockets.close();
   */
  close(): Promise<void>;
}

const ALREADY_ATTACHED =
  'These routes are attached to this server already, with other options, which hold until that attachment is closed. ' +
  'Give yours to listen(), or to the first attach.';

/** What Orion has put on one server. */
interface Installed {
  readonly routers: Set<AttachedRouter>;
  upgrades?: UpgradeListener | undefined;
  stopConnect?: (() => void) | undefined;
}

const servers = new WeakMap<Server, Installed>();

/** `isWholeApp` says that the server has no other routers, as with `listen()`. */
export function attach(
  server: Server,
  internals: Internals,
  options: AttachOptions = {},
  isWholeApp = false,
): Attachment {
  if (!isServer(server)) {
    throw new OrionError(
      'attach takes the HTTP server, not the app: routes.attach(app.listen(3000)).',
    );
  }
  const prefix: unknown = (options as AttachOptions | null)?.prefix ?? '/';
  if (typeof prefix !== 'string' || !/^\/[^:*{]*$/.test(prefix)) {
    throw wrongType('prefix', "a path without params, such as '/v2'", prefix);
  }
  const router = new AttachedRouter(internals, options, isWholeApp);
  const installed = servers.get(server) ?? { routers: new Set() };
  servers.set(server, installed);
  const earlier = [...installed.routers].find((it) => it.internals === internals)?.options;
  // A router may be mounted twice, and then each prefix counts.
  if (earlier && !isDeepStrictEqual({ ...earlier, ...options, prefix }, { ...earlier, prefix })) {
    internals.onWarning(warning(ALREADY_ATTACHED));
  }
  installed.routers.add(router);
  update(server as HttpServer, installed);
  return {
    close: lazy(() => {
      installed.routers.delete(router);
      update(server as HttpServer, installed);
      return router.sockets.close();
    }),
  };
}

/** Installs what the attached routers need, and removes what they do not. */
function update(server: HttpServer, installed: Installed): void {
  const { routers } = installed;
  if ([...routers].some((it) => it.mayHaveSockets)) {
    installed.upgrades ??= new UpgradeListener(server, routers);
  } else {
    installed.upgrades?.remove();
    installed.upgrades = undefined;
  }
  if ([...routers].some((it) => it.hasConnectRoute)) {
    installed.stopConnect ??= listenForConnect(server, (url, headers) =>
      [...routers].flatMap((it) => it.connectRoutes(url, headers)),
    );
  } else {
    installed.stopConnect?.();
    installed.stopConnect = undefined;
  }
}

/**
 * Checks for methods, because Bun's HTTP server is not a `net.Server`. A Koa app has `listen` but
 * no `address`.
 */
function isServer(given: Partial<Server> | null | undefined): boolean {
  return typeof given?.listen === 'function' && typeof given.address === 'function';
}
