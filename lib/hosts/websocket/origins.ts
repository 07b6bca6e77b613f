import type { TLSSocket } from 'node:tls';
import { types } from 'node:util';
import type { Context } from 'koa';
import { listOf } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import { routerStatesOf } from '../../dispatch/router-state.js';
import { type Host, parseHost } from '../../http/host.js';
import { anchor } from '../../route/constraints/param.js';
import { syncResult } from '../../route/constraints/sync-result.js';
import type { AttachOptions } from './options.js';

/**
 * Browsers send cookies with a websocket from every site, so pages from other origins are refused.
 * The returned function gives the reason for a refusal, or `undefined` if the origin is allowed.
 */
export function originCheck(
  origins: AttachOptions['origins'],
): (ctx: Context) => string | undefined {
  const tests =
    typeof origins === 'function'
      ? [(origin: string) => syncResult(origins(origin), 'on origins')]
      : listOf(origins).map(testFor);
  return (ctx) => {
    const origin = ctx.get('Origin');
    const mismatch = origin === '' ? undefined : mismatchOf(origin, ctx);
    if (mismatch === undefined || tests.some((test) => test(origin))) return undefined;
    return (
      `Pages of ${origin} may not open this websocket: ${mismatch} ` +
      'To let in another site, list it in the origins option of attach or listen.'
    );
  };
}

function testFor(allowed: string | RegExp): (origin: string) => boolean {
  if (types.isRegExp(allowed)) {
    const pattern = anchor(allowed);
    return (origin) => pattern.test(origin);
  }
  if (allowed === '*') return () => true;
  if (!allowed.includes('://') || !URL.canParse(allowed)) {
    throw new OrionError(`'${allowed}' is not an origin. Write one such as 'https://example.com'.`);
  }
  const { protocol, host } = new URL(allowed);
  return (origin) => origin.toLowerCase() === `${protocol}//${host}`;
}

/** Describes how a page's origin differs from the server's, and suggests a fix. */
function mismatchOf(origin: string, ctx: Context): string | undefined {
  if (!URL.canParse(origin)) return 'that origin names no host.';
  const url = new URL(origin);
  const [page, server] = [parseHost(url.host), parseHost(ctx.host)];
  if (page.hostname !== server.hostname) {
    return (
      `the page's host is ${page.hostname} and the request's is ${server.hostname}. ` +
      'A proxy must pass on the Host header (nginx: proxy_set_header Host $http_host).'
    );
  }
  const pageScheme = url.protocol.slice(0, -1);
  // A proxy may terminate TLS without setting a header. The page's scheme is then the best guess.
  const scheme = knownScheme(ctx, server) ?? pageScheme;
  if (pageScheme !== scheme) {
    return (
      `the page's scheme is ${pageScheme} and the request's is ${scheme}. ` +
      `Load the page over ${scheme}, or have the proxy send the browser's scheme in X-Forwarded-Proto.`
    );
  }
  const usual = scheme === 'https' ? '443' : '80';
  const [pagePort, port] = [page.port || usual, server.port || usual];
  if (pagePort === port) return undefined;
  return (
    `the page's port is ${pagePort} and the request's is ${port}. ` +
    'A proxy must keep the port in the Host header (nginx: proxy_set_header Host $http_host, ' +
    'as $host drops it).'
  );
}

/** The scheme that the browser used, if it is known. */
function knownScheme(ctx: Context, server: Host): string | undefined {
  if (isDeclaredSecure(ctx, server)) return 'https';
  const forwarded = ctx.app.proxy ? ctx.get('X-Forwarded-Proto') : '';
  // Some proxies write ws or wss here.
  const [, secure] = /^(?:http|ws)(s?)\s*(?:,|$)/i.exec(forwarded) ?? [];
  if (secure !== undefined) return secure ? 'https' : 'http';
  return (ctx.socket as Partial<TLSSocket>).encrypted ? 'https' : undefined;
}

/** Whether a router's `origin` option declares https for this host or a parent domain. */
function isDeclaredSecure(ctx: Context, { hostname, port }: Host): boolean {
  // A router without the option gives the request's own origin.
  if (ctx.secure) return false;
  return routerStatesOf(ctx.routes).some(
    ({ origin }) =>
      origin.secure &&
      `.${hostname}`.endsWith(`.${origin.hostname}`) &&
      (port === '' || port === (origin.port || '443')),
  );
}
