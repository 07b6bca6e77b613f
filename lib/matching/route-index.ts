import type { HostPart } from '../route/constraints/host.js';
import type { PathRules, Route } from '../route/route.js';
import type { CompiledRoute } from './compiled-route.js';
import { merge } from './ordered.js';
import { SegmentIndex } from './segment-index.js';

/** These are read only if a route has a literal host or subdomain. */
export interface HostNames {
  readonly hostname: string;
  readonly subdomain: string;
}

const NO_NAMES: HostNames = { hostname: '?', subdomain: '?' };

/**
 * Finds the routes that may match a path and host. Routes with a literal host are indexed by it.
 */
export class RouteIndex {
  private readonly anyHost: SegmentIndex<CompiledRoute>;
  private readonly named: Record<HostPart, SegmentIndex<CompiledRoute> | undefined> = {
    host: undefined,
    subdomain: undefined,
  };

  constructor(private readonly rules: PathRules) {
    this.anyHost = new SegmentIndex(rules);
  }

  add(compiled: CompiledRoute): void {
    const host = compiled.route.constraints.hosts.findLast(({ literals }) => literals);
    if (!host?.literals) return addToTree(this.anyHost, compiled);
    const tree = (this.named[host.part] ??= new SegmentIndex(this.rules));
    for (const name of host.literals) addToTree(tree, compiled, name);
  }

  find(path: string, names: HostNames): readonly CompiledRoute[] {
    const { host, subdomain } = this.named;
    let found = this.anyHost.find(path);
    if (host) found = merge(found, host.findOnHost(names.hostname, path));
    if (subdomain) found = merge(found, subdomain.findOnHost(names.subdomain, path));
    return found;
  }
}

/** Host names under which a route is indexed, for finding competing routes without a request. */
export function hostNamesOf({ constraints }: Route): HostNames {
  if (constraints.hosts.length === 0) return NO_NAMES;
  const first = (part: HostPart): string =>
    constraints.hosts.findLast((host) => host.part === part && host.literals)?.literals?.[0] ?? '?';
  return { hostname: first('host'), subdomain: first('subdomain') };
}

export function addToTree(
  tree: SegmentIndex<CompiledRoute>,
  compiled: CompiledRoute,
  host?: string,
): void {
  const { kind, pattern } = compiled.route;
  const reach = kind === 'mount' ? 'prefix' : compiled.takesExtension ? 'extension' : 'exact';
  for (const segments of pattern.variants) tree.add(segments, reach, compiled, host);
}
