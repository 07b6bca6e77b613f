import { inspect } from 'node:util';
import { lazy } from '../base/memoize.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import type { Matcher } from '../matching/matcher.js';
import type { UrlOptions } from './core/origin.js';
import { withName } from './core/values.js';
import { type Direct, directUrl } from './direct.js';
import { DEFAULT_OFFSET, type LinkSettings, LinkWarnings } from './link-warnings.js';
import type { Signer } from './signer.js';

const urlHelpers = lazy(() => require('./url-helper.js') as typeof import('./url-helper.js'));

export type UnboundHelper = (urlOptions: UrlOptions, args: readonly unknown[]) => string;

/** A router's helpers by name. Each helper is built on first use. */
export class NamedRoutes {
  readonly byName: () => ReadonlyMap<string, readonly CompiledRoute[]>;
  /** The offset that helpers use outside a request. */
  readonly subdomainOffset: number;
  readonly warnings: LinkWarnings;
  readonly #helpers = new Map<string, UnboundHelper>();

  constructor(
    readonly matcher: Matcher,
    readonly directs: ReadonlyMap<string, Direct>,
    readonly signer: Signer,
    settings: LinkSettings,
  ) {
    this.subdomainOffset = settings.subdomainOffset ?? DEFAULT_OFFSET;
    this.warnings = new LinkWarnings(
      matcher.compiledRoutes.map(({ route }) => route),
      settings,
    );
    this.byName = lazy(() => groupByName(matcher.compiledRoutes));
  }

  get keys(): string[] {
    return [
      ...[...this.byName().keys()].flatMap((name) => [`${name}Path`, `${name}Url`]),
      ...[...this.directs.keys()].map((name) => `${name}Url`),
    ];
  }

  find(key: string): UnboundHelper | undefined {
    return this.#helpers.get(key) ?? this.#build(key);
  }

  #build(key: string): UnboundHelper | undefined {
    const [, name = '', suffix] = /^(.+)(Path|Url)$/.exec(key) ?? [];
    const direct = suffix === 'Url' && this.directs.get(name);
    if (direct) return (_, args) => directUrl(direct, args);
    const compiledRoutes = this.byName().get(name);
    if (compiledRoutes === undefined) return undefined;
    const { UrlHelper } = urlHelpers();
    const urlHelper = new UrlHelper(compiledRoutes, this.matcher, this.signer, this.warnings);
    const helper: UnboundHelper = (urlOptions, args) => {
      try {
        return suffix === 'Path'
          ? urlHelper.path(urlOptions, args)
          : urlHelper.url(urlOptions, args);
      } catch (error) {
        throw withName(key, error, (value) => inspect(value, { depth: 0 }));
      }
    };
    this.#helpers.set(key, helper);
    return helper;
  }
}

function groupByName(compiledRoutes: readonly CompiledRoute[]): Map<string, CompiledRoute[]> {
  const groups = new Map<string, CompiledRoute[]>();
  for (const compiled of compiledRoutes) {
    const { helper } = compiled.route;
    if (helper === undefined) continue;
    if (!groups.get(helper)?.push(compiled)) groups.set(helper, [compiled]);
  }
  return groups;
}
