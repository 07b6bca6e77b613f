import type { HostPart } from '../constraints/host.js';
import type { PathRules, Route } from '../route/route.js';
import type { Entry } from './entry.js';
import { merge, SegmentIndex } from './segment-index.js';

/** Read only if some route asks for a host by name. */
export interface HostNames {
  readonly hostname: string;
  readonly subdomain: string;
}

type ByName = Map<string, SegmentIndex<Entry>>;

/** The routes that may fit a path and host. Each named host has a tree of its own. */
export class RouteIndex {
  readonly #rules: PathRules;
  readonly #anyHost: SegmentIndex<Entry>;
  readonly #named: Record<HostPart, ByName> = { host: new Map(), subdomain: new Map() };

  constructor(rules: PathRules) {
    this.#rules = rules;
    this.#anyHost = new SegmentIndex(rules);
  }

  add(entry: Entry): void {
    for (const tree of this.#treesFor(entry.route)) addEntry(tree, entry);
  }

  find(path: string, names: HostNames): readonly Entry[] {
    const { host, subdomain } = this.#named;
    let found = this.#anyHost.find(path);
    if (host.size > 0) found = merge(found, host.get(names.hostname)?.find(path) ?? []);
    if (subdomain.size > 0) found = merge(found, subdomain.get(names.subdomain)?.find(path) ?? []);
    return found;
  }

  #treesFor(route: Route): SegmentIndex<Entry>[] {
    const named = route.constraints.hosts.findLast(({ literals }) => literals);
    if (!named?.literals) return [this.#anyHost];
    const trees = this.#named[named.part];
    return named.literals.map((name) => {
      const tree = trees.get(name) ?? new SegmentIndex<Entry>(this.#rules);
      trees.set(name, tree);
      return tree;
    });
  }
}

/** Names under which the index files a route, to find its rivals without a request. */
export function hostNamesOf({ constraints }: Route): HostNames {
  const first = (part: HostPart): string =>
    constraints.hosts.findLast((host) => host.part === part && host.literals)?.literals?.[0] ?? '?';
  return { hostname: first('host'), subdomain: first('subdomain') };
}

export function addEntry(tree: SegmentIndex<Entry>, entry: Entry): void {
  const { kind, pattern } = entry.route;
  const reach = kind === 'mount' ? 'prefix' : entry.takesExtension ? 'extension' : 'exact';
  for (const segments of pattern.variants) tree.add(segments, reach, entry);
}
