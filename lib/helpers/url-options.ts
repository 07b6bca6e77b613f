import { type HostConstraint, LABEL } from '../route/constraints/host.js';
import type { Params } from '../route/fill.js';
import { BadArgument, unusableValue } from './arguments.js';
import { moveToHost, type Origin } from './origin.js';

/** Where links are made from: a request, or a fixed origin. */
export interface UrlOptions {
  /** What the router is mounted under. */
  readonly prefix: string;
  readonly origin: Origin | undefined;
  readonly subdomainOffset: number;
  /** The request's params, for host captures and kept params that a call leaves out. */
  readonly params: Readonly<Record<string, unknown>> | undefined;
  /** Those that its URL had, as against defaults. */
  readonly captured: Readonly<Params> | undefined;
}

const NO_ORIGIN: Origin = { secure: false, hostname: '', port: '', path: '' };

/** Where a route with these hosts is served. */
export function originFor(
  hosts: readonly HostConstraint[],
  given: Readonly<Partial<Params>>,
  urlOptions: UrlOptions,
): Origin {
  const label = (name: string): string => {
    const value = given[name] ?? urlOptions.params?.[name];
    if (typeof value !== 'string') throw new BadArgument(`needs ${name}, for the host.`);
    if (!LABEL.test(value)) throw unusableValue(name, value);
    return value.toLowerCase();
  };
  let origin = urlOptions.origin ?? NO_ORIGIN;
  for (const host of domainsFirst(hosts)) {
    if (host.part === 'subdomain' && origin === NO_ORIGIN) break;
    origin = moveToHost(origin, host, urlOptions.subdomainOffset, given, label);
  }
  if (origin === NO_ORIGIN) {
    throw new BadArgument(
      'needs an origin outside a request. Use the origin option, or helpersFor(origin).',
    );
  }
  return origin;
}

/** A subdomain goes in front of whatever domain the hosts settle on. */
export function domainsFirst(hosts: readonly HostConstraint[]): HostConstraint[] {
  return hosts.toSorted((a, b) => a.part.localeCompare(b.part));
}
