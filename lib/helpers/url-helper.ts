import type { CompiledRoute } from '../matching/compiled-route.js';
import { checkParams } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import {
  BadArgument,
  type HelperCall,
  isRoutable,
  readArguments,
  type Signature,
  signatureOf,
  unusableValue,
} from './arguments.js';
import { formatOrigin, type Origin } from './origin.js';
import { PathBuilder } from './path-builder.js';
import { mainRoute, requiredFormat, servesFormat, writerFor } from './same-name-routes.js';
import { signedTail } from './signed-tail.js';
import type { Signer } from './signer.js';
import { originFor, type UrlOptions } from './url-options.js';

// With an optional part left out, `{:locale}/:slug` is `//slug`, and `{/:a}.:b` runs on from the host.
const ON_THIS_SITE = /^\/(?!\/)/;

/** The work behind one name's `…Path` and `…Url`. */
export class UrlHelper {
  /** All the routes with this name, which share a path. */
  readonly #compiledRoutes: readonly CompiledRoute[];
  readonly #compiled: CompiledRoute;
  readonly #signature: Signature;
  readonly #hasFormat: boolean;
  readonly #builders = new Map<CompiledRoute, PathBuilder>();
  readonly #matcher: Matcher;
  readonly #signer: Signer;
  readonly #signed: readonly CompiledRoute[];

  constructor(compiledRoutes: readonly CompiledRoute[], matcher: Matcher, signer: Signer) {
    this.#compiledRoutes = compiledRoutes;
    this.#compiled = mainRoute(compiledRoutes);
    this.#signature = signatureOf(this.#compiled.route);
    this.#hasFormat = compiledRoutes.some(({ takesExtension }) => takesExtension);
    this.#matcher = matcher;
    this.#signer = signer;
    this.#signed = compiledRoutes.filter(({ isSigned }) => isSigned);
  }

  path(urlOptions: UrlOptions, args: readonly unknown[]): string {
    return this.#path(urlOptions, readArguments(args, this.#signature, this.#hasFormat));
  }

  url(urlOptions: UrlOptions, args: readonly unknown[]): string {
    const call = readArguments(args, this.#signature, this.#hasFormat);
    const { constraints, kind } = this.#compiled.route;
    const origin = originFor(constraints.hosts, call.params, urlOptions);
    return (
      formatOrigin(origin, kind === 'websocket' ? 'ws' : 'http') +
      this.#path(urlOptions, call, origin)
    );
  }

  #path(urlOptions: UrlOptions, call: HelperCall, origin?: Origin): string {
    const { prefix } = urlOptions;
    const { params, format, tail } = call;
    const { defaults, constraints, keep, pattern } = this.#compiled.route;
    for (const name of keep) {
      if (!call.dropped.includes(name)) params[name] ??= this.#kept(name, urlOptions);
    }
    for (const name of this.#signature.required) {
      params[name] ??= defaults?.[name];
      if (params[name] === undefined) throw new BadArgument(`needs ${name}.`);
    }
    const mismatch = checkParams(constraints, params);
    if (mismatch) {
      throw new BadArgument(`was given a value that its route refuses: ${mismatch.reason}.`);
    }
    const extension = format ?? this.#requiredFormat();
    const path = this.#builderFor(extension).build(params, extension);
    if (!ON_THIS_SITE.test(path)) throw leavesSite(this.#signature, params, path);
    const mounted = path === '/' ? prefix || path : prefix + path;
    if (this.#signed.length === 0) return mounted + tail;
    const draft = { call, names: pattern.params, path, extension, origin };
    return mounted + signedTail(this.#signer, this.#signed, draft, urlOptions);
  }

  /** The request's value, unless this route could not take it, or it is only the same default. */
  #kept(name: string, { params, captured }: UrlOptions): string | undefined {
    const { defaults, constraints } = this.#compiled.route;
    const value = params?.[name];
    if (
      typeof value !== 'string' ||
      !isRoutable(value) ||
      checkParams(constraints, { [name]: value })
    ) {
      return undefined;
    }
    return value === defaults?.[name] && captured?.[name] === undefined ? undefined : value;
  }

  #requiredFormat(): string | undefined {
    if (this.#compiled.route.constraints.formats.length === 0) return undefined;
    const { format, formatChoice } = requiredFormat(this.#compiled);
    if (formatChoice !== undefined) throw new BadArgument(`needs a format: ${formatChoice}.`);
    return format;
  }

  #builderFor(format: string | undefined): PathBuilder {
    const compiled = format === undefined ? this.#compiled : this.#routeFor(format);
    let builder = this.#builders.get(compiled);
    if (builder === undefined) {
      this.#builders.set(compiled, (builder = new PathBuilder(compiled, this.#matcher)));
    }
    return builder;
  }

  #routeFor(format: string): CompiledRoute {
    const taker = this.#compiledRoutes.find((compiled) => servesFormat(compiled, format));
    if (taker === undefined || !/^[\w+.-]+$/.test(format)) throw unusableValue('format', format);
    return writerFor(taker, this.#compiled);
  }
}

function leavesSite(
  { positional }: Signature,
  params: HelperCall['params'],
  path: string,
): BadArgument {
  const missing = positional.filter((name) => params[name] === undefined).join(' or ');
  return new BadArgument(
    `needs ${missing || 'another path'}: ${JSON.stringify(path)} would lead to another site. ` +
      "An optional segment takes its slash with it, as in '{/:locale}/:slug'.",
  );
}
