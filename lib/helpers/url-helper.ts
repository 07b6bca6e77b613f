import type { CompiledRoute } from '../matching/compiled-route.js';
import type { Matcher } from '../matching/matcher.js';
import type { HostConstraint } from '../route/constraints/host.js';
import { signatureOf } from './arguments.js';
import { type HelperCall, readArguments, type Signature } from './core/arguments.js';
import { type LinkRoute, pathFor, withPrefix } from './core/link.js';
import { formatOrigin, type Origin, originFor, type UrlOptions } from './core/origin.js';
import { BadArgument } from './core/values.js';
import type { LinkWarnings } from './link-warnings.js';
import { domainsFirst } from './origin.js';
import { PathBuilder } from './path-builder.js';
import { mainRoute, requiredFormat, servesFormat, writerFor } from './same-name-routes.js';
import { signedTail } from './signed-tail.js';
import type { Signer } from './signer.js';

/** Implements the `…Path` and `…Url` helpers for one route name. */
export class UrlHelper implements LinkRoute {
  readonly signature: Signature;
  readonly keep: LinkRoute['keep'];
  readonly defaults: LinkRoute['defaults'];
  readonly checks: LinkRoute['checks'];
  readonly format: string | undefined;
  readonly formatChoice: string | undefined;
  /** All the routes with this name, which share a path. */
  readonly #compiledRoutes: readonly CompiledRoute[];
  readonly #compiled: CompiledRoute;
  readonly #hosts: readonly HostConstraint[];
  readonly #hasFormat: boolean;
  readonly #builders = new Map<CompiledRoute, PathBuilder>();
  readonly #matcher: Matcher;
  readonly #signer: Signer;
  readonly #warnings: LinkWarnings;
  readonly #signed: readonly CompiledRoute[];

  constructor(
    compiledRoutes: readonly CompiledRoute[],
    matcher: Matcher,
    signer: Signer,
    warnings: LinkWarnings,
  ) {
    this.#compiledRoutes = compiledRoutes;
    this.#compiled = mainRoute(compiledRoutes);
    const { route } = this.#compiled;
    const { format, formatChoice } = requiredFormat(this.#compiled);
    this.signature = signatureOf(route);
    this.keep = route.keep;
    this.defaults = route.defaults;
    this.checks = route.constraints.params;
    this.format = format;
    this.formatChoice = formatChoice;
    this.#hosts = domainsFirst(route.constraints.hosts);
    this.#hasFormat = compiledRoutes.some(({ takesExtension }) => takesExtension);
    this.#matcher = matcher;
    this.#signer = signer;
    this.#warnings = warnings;
    this.#signed = compiledRoutes.filter(({ isSigned }) => isSigned);
  }

  path(urlOptions: UrlOptions, args: readonly unknown[]): string {
    return this.#path(urlOptions, this.#read(args, 'Path'));
  }

  url(urlOptions: UrlOptions, args: readonly unknown[]): string {
    const call = this.#read(args, 'Url');
    const origin = originFor(this.#hosts, call.params, urlOptions);
    if (origin === undefined) {
      throw new BadArgument(
        'needs an origin outside a request. Use the origin option, or helpersFor(origin).',
      );
    }
    const { route } = this.#compiled;
    if (this.#hosts.length > 0) {
      this.#warnings.checkDomain(route, origin, urlOptions.subdomainOffset);
    }
    const scheme = route.kind === 'websocket' ? 'ws' : 'http';
    return formatOrigin(origin, scheme) + this.#path(urlOptions, call, origin);
  }

  writerFor(format: string | undefined): PathBuilder | undefined {
    const compiled = format === undefined ? this.#compiled : this.#routeFor(format);
    if (compiled === undefined) return undefined;
    let builder = this.#builders.get(compiled);
    if (builder === undefined) {
      this.#builders.set(compiled, (builder = new PathBuilder(compiled, this.#matcher)));
    }
    return builder;
  }

  #read(args: readonly unknown[], suffix: string): HelperCall {
    const call = readArguments(args, this.signature, this.#hasFormat);
    if (call.ambiguity !== undefined) {
      const name = `${this.#compiled.helper}${suffix}`;
      this.#warnings.once(name, `${name}() ${call.ambiguity}`);
    }
    return call;
  }

  #path(urlOptions: UrlOptions, call: HelperCall, origin?: Origin): string {
    const path = pathFor(this, call, urlOptions);
    const mounted = withPrefix(urlOptions.prefix, path);
    if (this.#signed.length === 0) return mounted + call.tail;
    const names = this.#compiled.route.pattern.params;
    const draft = { call, names, path, extension: call.format ?? this.format, origin };
    return mounted + signedTail(this.#signer, this.#signed, draft, urlOptions);
  }

  #routeFor(format: string): CompiledRoute | undefined {
    const serving = this.#compiledRoutes.find((compiled) => servesFormat(compiled, format));
    return serving && writerFor(serving, this.#compiled);
  }
}
