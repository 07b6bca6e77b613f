import type { HostTemplate } from '../../../route/constraints/host.js';
import type { Params, Token } from '../../../route/fill.js';

// What the generated module knows of a route. An optional field that would be empty is left out.

/** A RegExp's source in parts, with each word replaced by its length and hash. */
export interface HashedRegExp {
  readonly parts: readonly (string | readonly [length: number, hash: number])[];
  readonly flags: string;
}

export type Test = RegExp | HashedRegExp;

/** The extensions that a route takes. */
export interface Extensions {
  /** One of each list must pass. */
  readonly tests: readonly (readonly Test[])[];
  /** Those with a dot of their own, such as `tar.gz`. */
  readonly dotted?: Test | undefined;
  readonly strict: boolean;
  readonly sensitive: boolean;
}

/** How the server reads params out of a path. */
export interface Reader {
  readonly pattern: Test;
  /** The param that each group of the pattern captures. */
  readonly keys?: readonly string[];
  /** Whether the path starts with an optional group, as `{/:locale}` does. */
  readonly startsOptional: boolean;
  readonly extensions?: Extensions | undefined;
}

export interface Check {
  readonly name: string;
  readonly test: Test;
}

/** An earlier route that could take a path for its own. Its params are known by number. */
export interface Rival extends Reader {
  readonly checks?: readonly Check[];
  /** It also has a predicate, which only the server can ask. */
  readonly unsure: boolean;
}

/** All that it takes to write one route's path. */
export interface Writer {
  readonly tokens: readonly Token[];
  readonly names?: readonly string[];
  /** Left out where every path reads back as it was written. */
  readonly reader?: Reader | undefined;
  readonly rivals?: readonly Rival[];
  /** What routes of the same shape would take for an extension. */
  readonly twins?: readonly Extensions[];
}

export interface HostRule {
  readonly part: 'host' | 'subdomain';
  readonly templates?: readonly HostTemplate[];
  readonly params?: readonly string[];
  /** The hosts that need no move, as `name` or as `name:port`. */
  readonly names?: readonly RegExp[];
  readonly namesWithPort?: readonly RegExp[];
}

export interface Route {
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
  readonly hostParams?: readonly string[];
  readonly keep?: readonly string[];
  readonly defaults?: Readonly<Params> | undefined;
  readonly checks?: readonly (Check & { readonly demand: string })[];
  readonly writer: Writer;
  /** The routes of this name that take an extension. */
  readonly formats?: readonly { readonly extensions: Extensions; readonly writer: Writer }[];
  /** The extension that is added by itself, or else the choice that a call must make. */
  readonly format?: string | undefined;
  readonly formatChoice?: string | undefined;
  readonly hosts?: readonly HostRule[];
  readonly websocket: boolean;
  /** The router's `origin` option. */
  readonly origin?: string | undefined;
  /** The router's option, where the route has a host. */
  readonly subdomainOffset?: number | undefined;
}
