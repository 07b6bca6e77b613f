import type { Context } from 'koa';
import { OrionError } from '../base/orion-error.js';
import { parseHost } from '../http/host.js';
import { BadRequest } from '../http/http-error.js';
import type { HostConstraint } from '../route/constraints/host.js';
import { type Origin, readOrigin } from './core/origin.js';

export type { Origin };

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d*)?$/i;

export function parseOrigin(text: string | URL): Origin {
  const origin = readOrigin(text);
  if (origin) return origin;
  throw new OrionError(
    `'${String(text)}' is not an origin. Write one such as 'https://example.com'.`,
  );
}

// Not `ctx.origin`: that is the site's origin in Koa 2, but the Origin header in Koa 3.
export function originOf({ request }: Context): Origin {
  if (!HOST.test(request.host)) throw new BadRequest('The Host header does not name a host');
  return { ...parseHost(request.host), secure: request.secure, path: '' };
}

/**
 * Sorts hosts before subdomains, because a subdomain is added to the domain that the hosts choose.
 */
export function domainsFirst(hosts: readonly HostConstraint[]): HostConstraint[] {
  return hosts.toSorted((a, b) => a.part.localeCompare(b.part));
}
