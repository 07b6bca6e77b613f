import type { Context } from 'koa';
import { OrionError } from '../base/orion-error.js';
import { type Host, isAddress, parseHost, subdomainOf } from '../http/host.js';
import { BadRequest } from '../http/http-error.js';
import { capturesOf, type HostConstraint, type HostTemplate } from '../route/constraints/host.js';
import type { Params } from '../route/fill.js';
import { withoutTrailingSlash } from '../route/pattern.js';

export interface Origin extends Host {
  readonly secure: boolean;
  /** Where a reverse proxy has put the app, if the origin was given with a path. */
  readonly path: string;
}

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d*)?$/i;

export function parseOrigin(text: string | URL): Origin {
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol)) {
    throw new OrionError(
      `'${String(text)}' is not an origin. Write one such as 'https://example.com'.`,
    );
  }
  return {
    ...parseHost(url.host),
    secure: url.protocol === 'https:',
    path: withoutTrailingSlash(url.pathname),
  };
}

// Not `ctx.origin`: that is the site's origin in Koa 2, but the Origin header in Koa 3.
export function originOf({ request }: Context): Origin {
  if (!HOST.test(request.host)) throw new BadRequest('The Host header does not name a host');
  return { ...parseHost(request.host), secure: request.secure, path: '' };
}

/** Moves an origin to where a host constraint wants it. `value` gives a capture's label. */
export function moveToHost(
  origin: Origin,
  constraint: HostConstraint,
  offset: number,
  given: Readonly<Partial<Params>>,
  value: (param: string) => string,
): Origin {
  const { part, templates, params } = constraint;
  const named = params.filter((param) => given[param] !== undefined);
  const staying = named.length === 0 && capturesAt(origin, constraint, offset) !== undefined;
  const usable = (it: HostTemplate): boolean =>
    named.every((param) => capturesOf(it).includes(param));
  const template = templates.find(usable) ?? templates[0];
  if (staying || template === undefined) return origin;

  const labels = template.labels.map((label) =>
    label.startsWith(':') ? value(label.slice(1)) : label,
  );
  const domain =
    part === 'host' ? [] : [domainOf(origin.hostname, subdomainOf(origin.hostname, offset))];
  // An address has no subdomains.
  if (domain.some(isAddress)) return origin;
  return {
    ...origin,
    hostname: [...labels, ...domain].join('.'),
    port: template.port || origin.port,
  };
}

/** What a host constraint captures of an origin, if the origin fits it. */
export function capturesAt(
  { hostname, port, secure }: Origin,
  { part, match }: HostConstraint,
  offset: number,
): Readonly<Params> | undefined {
  const name = part === 'host' ? hostname : subdomainOf(hostname, offset);
  return match(name, port || (secure ? '443' : '80'));
}

function domainOf(hostname: string, subdomain: string): string {
  if (hostname === '127.0.0.1' || hostname === '[::1]') return 'localhost';
  return subdomain === '' ? hostname : hostname.slice(subdomain.length + 1);
}

export function formatOrigin(
  { secure, hostname, port, path }: Origin,
  scheme: 'http' | 'ws',
): string {
  const shownPort = port === '' || port === (secure ? '443' : '80') ? '' : `:${port}`;
  return `${scheme}${secure ? 's' : ''}://${hostname}${shownPort}${path}`;
}
