import { createServer, type RequestListener, type Server } from 'node:http';
import type Koa from 'koa';
import { hasMethod } from '../../base/objects.js';
import { wrongType } from '../../base/orion-error.js';
import { INTERNALS } from '../../tools/internals.js';
import { defaultApp } from '../default-app.js';
import type { Routes } from '../routes.js';
import { connect } from './memory-socket.js';
import { readResponse } from './read-response.js';
import { sendRequest } from './send-request.js';

type Input = string | URL | Request;

// Not an interface, which a user's declaration file could not name.
/** `Bun.serve` passes itself as the second argument. */
type BunServer = {
  /** Returns the client's address, which becomes `ctx.ip`. */
  requestIP(request: Request): {
    /** The client's IP address. */
    address: string;
  } | null;
};

const REDIRECTS = [301, 302, 303, 307, 308];

/** A `Request` stops following its signal once it is garbage collected, so these are kept. */
const inProgress = new Set<readonly Input[]>();

/**
 * Turns a Koa app into a function with the arguments of the global `fetch`. It opens no port.
 * Routes get the app that `listen()` would make. Redirects are returned, not followed.
 *
 * @example
 * const fetch = toFetch(app);
 * const response = await fetch('/posts/7');
 *
 * @example Bun.serve({ fetch: toFetch(routes) });
 */
export function toFetch(
  app: Pick<Koa, 'callback'> | Routes,
): (input: string | URL | Request, init?: RequestInit | BunServer) => Promise<Response> {
  // The server never listens. It parses each request, so the app gets Node's real objects.
  const server = createServer(listenerOf(app));
  return (input, init) =>
    isBunServer(init)
      ? exchange(server, input, undefined, init.requestIP(input as Request)?.address)
      : exchange(server, input, init);
}

function isBunServer(init: unknown): init is BunServer {
  return hasMethod(init, 'requestIP');
}

function listenerOf(app: Pick<Koa, 'callback'> | Routes): RequestListener {
  const koa = typeof app === 'function' && INTERNALS in app ? defaultApp(app) : app;
  if (typeof (koa as Partial<Koa> | undefined)?.callback !== 'function') {
    throw wrongType("toFetch's argument", 'a Koa app, or the routes that orion() returns', app);
  }
  const handle = (koa as Koa).callback();
  return (req, res) => void handle(req, res);
}

async function exchange(
  server: Server,
  input: Input,
  init?: RequestInit,
  remoteAddress?: string,
): Promise<Response> {
  const request = new Request(withOrigin(input), init);
  const { signal } = request;
  const { protocol } = new URL(request.url);
  if (protocol !== 'http:' && protocol !== 'https:') {
    throw new TypeError(`toFetch takes http: and https: URLs. Got ${protocol}`);
  }
  signal.throwIfAborted();

  const socket = connect(server, { encrypted: protocol === 'https:', remoteAddress });
  const leave = (): void => void socket.destroy();
  const requests = [input, request];
  inProgress.add(requests);
  signal.addEventListener('abort', leave);
  socket.once('close', () => {
    inProgress.delete(requests);
    signal.removeEventListener('abort', leave);
  });

  try {
    const response = readResponse(await sendRequest(socket, request, init?.body), request);
    // Every Request says 'follow' by default, including those that a server such as Bun passes in.
    const refusesRedirect = request.redirect === 'error' || init?.redirect === 'follow';
    if (refusesRedirect && REDIRECTS.includes(response.status)) {
      throw new Error(`The response is a ${response.status}, and toFetch follows no redirects.`);
    }
    return response;
  } catch (cause) {
    leave();
    signal.throwIfAborted();
    throw new TypeError(`fetch failed: ${(cause as Error | undefined)?.message}`, { cause });
  }
}

function withOrigin(input: Input): Input {
  // Not `new URL(input, base)`, which would read the path `//a/b` as the host `a`.
  return typeof input === 'string' && input.startsWith('/') ? `http://localhost${input}` : input;
}
