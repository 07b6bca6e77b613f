import type { CompiledRoute } from '../matching/compiled-route.js';
import { capturesOf, type HostConstraint } from '../route/constraints/host.js';
import type { Params } from '../route/fill.js';
import type { Route } from '../route/route.js';
import type { HelperCall } from './core/arguments.js';
import { capturesAt, type Origin, type UrlOptions } from './core/origin.js';
import { BadArgument } from './core/values.js';
import { servesFormat } from './same-name-routes.js';
import { EXPIRES, SIGNATURE, type Signer } from './signer.js';

/** A link that is complete except for its signature. */
export interface UnsignedLink {
  readonly call: HelperCall;
  /**
   * The names of the path params in `call`, in order. A route with the same helper may use other
   * names.
   */
  readonly names: readonly string[];
  readonly path: string;
  readonly extension: string | undefined;
  /** Only a full URL has one. */
  readonly origin: Origin | undefined;
}

/** Returns the link's query and fragment, signed for the route that the link will match. */
export function signedTail(
  signer: Signer,
  signedRoutes: readonly CompiledRoute[],
  link: UnsignedLink,
  urlOptions: UrlOptions,
): string {
  const { call, names, path, extension } = link;
  const routes = signedRoutes
    .filter((compiled) => extension === undefined || servesFormat(compiled, extension))
    .map(({ route }) => route);
  const isHere = ({ constraints }: Route): boolean =>
    constraints.hosts.every((host) => capturedHere(host, link, urlOptions));
  const route = (routes.length > 1 && routes.find(isHere)) || routes[0];
  if (route === undefined) return call.tail;

  const [, query = '', fragment = ''] = /^(?:\?([^#]*))?(.*)$/s.exec(call.tail) ?? [];
  const taken = [EXPIRES, SIGNATURE, 'expiresIn'].find((key) =>
    new URLSearchParams(query).has(key),
  );
  if (taken) throw new BadArgument(`cannot take ${taken}: the route's signed option sets that.`);
  const params: Partial<Params> = {};
  for (const [at, name] of route.pattern.params.entries()) {
    // A default may be a number, which comes back as text.
    params[name] = call.params[names[at] ?? name]?.toString();
  }
  for (const host of route.constraints.hosts) {
    Object.assign(params, labelsFor(host, link, urlOptions));
  }
  return `?${signer.sign({ route, path, params, query })}${fragment}`;
}

/** What a host will capture when the link is followed. */
function labelsFor(
  host: HostConstraint,
  link: UnsignedLink,
  urlOptions: UrlOptions,
): Partial<Params> {
  const inUrl = link.origin && capturedHere(host, link, urlOptions);
  if (inUrl) return inUrl;
  const labels: Partial<Params> = {};
  for (const name of host.params) {
    const value =
      link.call.params[name] ??
      urlOptions.params?.[name] ??
      capturedHere(host, link, urlOptions)?.[name];
    if (typeof value === 'string') labels[name] = value;
    else if (alwaysCaptures(host, name)) throw new BadArgument(`needs ${name}, for the host.`);
  }
  return labels;
}

function capturedHere(
  host: HostConstraint,
  link: UnsignedLink,
  urlOptions: UrlOptions,
): Readonly<Params> | undefined {
  const origin = link.origin ?? urlOptions.origin;
  return origin && capturesAt(origin, host, urlOptions.subdomainOffset);
}

function alwaysCaptures({ templates, patterns }: HostConstraint, name: string): boolean {
  return patterns.length === 0 && templates.every((it) => capturesOf(it).includes(name));
}
