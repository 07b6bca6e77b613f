import { type Host, isAddress, parseHost, subdomainOf } from '../../http/host.js';
import { type HostConstraint, type HostTemplate, LABEL } from '../../route/constraints/host.js';
import type { Params } from '../../route/fill.js';
import { BadArgument, unusableValue } from './values.js';

export interface Origin extends Host {
  readonly secure: boolean;
  /** Where a reverse proxy has put the app, if the origin was given with a path. */
  readonly path: string;
}

/** Where links are made from: a request, a page, or a fixed origin. */
export interface UrlOptions {
  /** What the router is mounted under. */
  readonly prefix: string;
  readonly origin: Origin | undefined;
  readonly subdomainOffset: number;
  /** The request's params, for host captures and kept params that a call leaves out. */
  readonly params: Readonly<Record<string, unknown>> | undefined;
  /** The params that were in the request's URL, and did not come from defaults. */
  readonly captured: Readonly<Partial<Params>> | undefined;
}

/** What a helper needs to know of a route's `host` or `subdomain`. */
export type LinkHost = Pick<HostConstraint, 'part' | 'templates' | 'params' | 'match'>;

const NO_ORIGIN: Origin = { secure: false, hostname: '', port: '', path: '' };

/** Returns nothing unless the text is an HTTP or HTTPS URL. */
export function readOrigin(text: unknown): Origin | undefined {
  try {
    const { protocol, host, pathname } = new URL(String(text));
    if (!/^https?:$/.test(protocol)) return undefined;
    return { ...parseHost(host), secure: protocol === 'https:', path: pathname.replace(/\/$/, '') };
  } catch {
    return undefined;
  }
}

export function formatOrigin(origin: Origin, scheme: 'http' | 'ws'): string {
  const { secure, hostname, port, path } = origin;
  const shownPort = port === '' || port === (secure ? '443' : '80') ? '' : `:${port}`;
  return `${scheme}${secure ? 's' : ''}://${hostname}${shownPort}${path}`;
}

/** Where a route with these hosts is served, if that is known. Subdomains must come last. */
export function originFor(
  hosts: readonly LinkHost[],
  given: Readonly<Partial<Params>>,
  urlOptions: UrlOptions,
): Origin | undefined {
  let origin = urlOptions.origin ?? NO_ORIGIN;
  for (const host of hosts) {
    if (host.part === 'subdomain' && origin === NO_ORIGIN) break;
    origin = moveToHost(origin, host, given, urlOptions);
  }
  return origin === NO_ORIGIN ? undefined : origin;
}

/** What a host constraint captures of an origin, if the origin fits it. */
export function capturesAt(
  { hostname, port, secure }: Origin,
  { part, match }: LinkHost,
  offset: number,
): Readonly<Params> | undefined {
  const name = part === 'host' ? hostname : subdomainOf(hostname, offset);
  return match(name, port || (secure ? '443' : '80'));
}

function moveToHost(
  origin: Origin,
  host: LinkHost,
  given: Readonly<Partial<Params>>,
  urlOptions: UrlOptions,
): Origin {
  const offset = urlOptions.subdomainOffset;
  const named = host.params.filter((name) => given[name] !== undefined);
  if (named.length === 0 && capturesAt(origin, host, offset)) return origin;
  const isUsable = ({ labels }: HostTemplate): boolean =>
    named.every((name) => labels.includes(`:${name}`));
  const template = host.templates.find(isUsable) ?? host.templates[0];
  if (template === undefined) return origin;

  const labels = template.labels.map((label) =>
    label.startsWith(':') ? labelFor(label.slice(1), given, urlOptions) : label,
  );
  const domain = host.part === 'host' ? [] : [domainOf(origin.hostname, offset)];
  // An address has no subdomains.
  if (domain.some(isAddress)) return origin;
  const hostname = [...labels, ...domain].join('.');
  return { ...origin, hostname, port: template.port || origin.port };
}

function labelFor(name: string, given: Readonly<Partial<Params>>, urlOptions: UrlOptions): string {
  const value = given[name] ?? urlOptions.params?.[name];
  if (typeof value !== 'string') throw new BadArgument(`needs ${name}, for the host.`);
  if (!LABEL.test(value)) throw unusableValue(name, value);
  return value.toLowerCase();
}

export function domainOf(hostname: string, offset: number): string {
  if (hostname === '127.0.0.1' || hostname === '[::1]') return 'localhost';
  const subdomain = subdomainOf(hostname, offset);
  return subdomain === '' ? hostname : hostname.slice(subdomain.length + 1);
}
