import type { HostTemplate } from '../../../route/constraints/host.js';
import type { Params, Token } from '../../../route/fill.js';

// The route data in a generated module. Empty optional fields are left out.

/** A RegExp's source in parts, with each word replaced by its length and hash. */
export interface HashedRegExp {
  readonly parts: readonly (string | readonly [length: number, hash: number])[];
  readonly flags: string;
}

export type Test = RegExp | HashedRegExp;

/** The extensions that a route takes. */
export interface Extensions {
  /** At least one test in each inner array must pass. */
  readonly tests: readonly (readonly Test[])[];
  /** The extensions that contain a dot, such as `tar.gz`. */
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

/** An earlier route that could match the same path. Its params have numbers instead of names. */
export interface Rival extends Reader {
  readonly checks?: readonly Check[];
  /** Whether the route also has a predicate, which can run only on the server. */
  readonly unsure: boolean;
}

/** The data for building one route's path. */
export interface Writer {
  readonly tokens: readonly Token[];
  readonly names?: readonly string[];
  /** It is left out if the server always reads back the same params. */
  readonly reader?: Reader | undefined;
  readonly rivals?: readonly Rival[];
  /** The extensions that routes with the same path pattern accept. */
  readonly twins?: readonly Extensions[];
}

export interface HostRule {
  readonly part: 'host' | 'subdomain';
  readonly templates?: readonly HostTemplate[];
  readonly params?: readonly string[];
  /** The hosts that already match the route, as `name` or as `name:port`. */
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
  /**
   * The extension that is always added. Without it, `formatChoice` says what a call must choose.
   */
  readonly format?: string | undefined;
  readonly formatChoice?: string | undefined;
  readonly hosts?: readonly HostRule[];
  readonly websocket: boolean;
  /** The router's `origin` option. */
  readonly origin?: string | undefined;
  /** The router's option, where the route has a host. */
  readonly subdomainOffset?: number | undefined;
}
