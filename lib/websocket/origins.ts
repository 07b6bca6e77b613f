import { types } from 'node:util';
import type { Context } from 'koa';
import { whole } from '../constraints/param.js';
import { siteOf } from '../constraints/site.js';
import { verdict } from '../constraints/verdict.js';
import { Forbidden } from '../errors/http-error.js';
import { Mistake } from '../mistakes/mistake.js';
import type { AttachOptions } from '../types/routes.js';
import { listOf } from '../values/kinds.js';

/** Browsers send cookies with any page's websocket, so another site's page is kept out. */
export function originCheck(origins: AttachOptions['origins']): (ctx: Context) => void {
  const tests =
    typeof origins === 'function'
      ? [(origin: string) => verdict(origins(origin), 'on origins')]
      : listOf(origins).map(testFor);
  return (ctx) => {
    const origin = ctx.get('Origin');
    if (origin === '' || isOwn(origin, ctx.host) || tests.some((test) => test(origin))) return;
    throw new Forbidden(`Pages of ${origin} may not open this websocket`);
  };
}

function testFor(allowed: string | RegExp): (origin: string) => boolean {
  if (types.isRegExp(allowed)) {
    const pattern = whole(allowed);
    return (origin) => pattern.test(origin);
  }
  if (allowed === '*') return () => true;
  if (!allowed.includes('://') || !URL.canParse(allowed)) {
    throw new Mistake(`'${allowed}' is not an origin. Write one such as 'https://example.com'.`);
  }
  const { protocol, host } = new URL(allowed);
  return (origin) => origin.toLowerCase() === `${protocol}//${host}`;
}

function isOwn(origin: string, host: string): boolean {
  if (!URL.canParse(origin)) return false;
  const url = new URL(origin);
  const [page, server] = [siteOf(url.host), siteOf(host)];
  // Behind a proxy that ends TLS, the page's scheme is the one that implies the port.
  const usual = url.protocol === 'https:' ? '443' : '80';
  return page.hostname === server.hostname && (page.port || usual) === (server.port || usual);
}
