import type { Entry } from '../matching/compiled-route.js';
import type { Matcher } from '../matching/matcher.js';
import { lazy } from '../base/memoize.js';
import { BadArgument } from './arguments.js';
import { Link, type Vantage } from './url-helper.js';

export type UnboundHelper = (vantage: Vantage, args: readonly unknown[]) => string;

/** A router's helpers by name. None is built before it is asked for. */
export class Directory {
  readonly entriesByName: () => ReadonlyMap<string, readonly Entry[]>;
  readonly #helpers = new Map<string, UnboundHelper>();

  constructor(readonly matcher: Matcher) {
    this.entriesByName = lazy(() => groupByName(matcher.entries));
  }

  get keys(): string[] {
    return [...this.entriesByName().keys()].flatMap((name) => [`${name}Path`, `${name}Url`]);
  }

  find(key: string): UnboundHelper | undefined {
    return this.#helpers.get(key) ?? this.#build(key);
  }

  #build(key: string): UnboundHelper | undefined {
    const [, name = '', suffix] = /^(.+)(Path|Url)$/.exec(key) ?? [];
    const entries = this.entriesByName().get(name);
    if (entries === undefined) return undefined;
    const link = new Link(entries, this.matcher);
    const helper: UnboundHelper = (vantage, args) => {
      try {
        return suffix === 'Path' ? link.path(vantage, args) : link.url(vantage, args);
      } catch (error) {
        throw error instanceof BadArgument ? new TypeError(`${key}() ${error.message}`) : error;
      }
    };
    this.#helpers.set(key, helper);
    return helper;
  }
}

function groupByName(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { helper } = entry.route;
    if (helper === undefined) continue;
    if (!groups.get(helper)?.push(entry)) groups.set(helper, [entry]);
  }
  return groups;
}
