import type { CompiledRoute } from '../matching/compiled-route.js';
import { takesFormat } from '../matching/extension.js';
import { checkParams } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import { LABEL } from '../route/constraints/host.js';
import type { Params } from '../route/fill.js';
import { hostParamsOf, type Route } from '../route/route.js';
import {
  BadArgument,
  type HelperCall,
  isRoutable,
  readArguments,
  type Signature,
  signatureOf,
  unusableValue,
} from './arguments.js';
import { formatOrigin, moveToHost, type Origin } from './origin.js';
import { PathBuilder } from './path-builder.js';
import { EXPIRES, pairsOf, SIGNATURE, type Signer } from './signer.js';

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
  /** The first of them that is signed. */
  readonly #signed: Route | undefined;

  constructor(compiledRoutes: readonly CompiledRoute[], matcher: Matcher, signer: Signer) {
    this.#compiledRoutes = compiledRoutes;
    this.#compiled = mainRoute(compiledRoutes);
    this.#signature = signatureOf(this.#compiled.route);
    this.#hasFormat = compiledRoutes.some(({ takesExtension }) => takesExtension);
    this.#matcher = matcher;
    this.#signer = signer;
    this.#signed = compiledRoutes.find(({ route }) => route.signed)?.route;
  }

  path(urlOptions: UrlOptions, args: readonly unknown[]): string {
    return this.#path(urlOptions, readArguments(args, this.#signature, this.#hasFormat));
  }

  url(urlOptions: UrlOptions, args: readonly unknown[]): string {
    const call = readArguments(args, this.#signature, this.#hasFormat);
    const { constraints, kind } = this.#compiled.route;
    const label = (name: string): string => {
      const value = call.params[name] ?? urlOptions.params?.[name];
      if (typeof value !== 'string') throw new BadArgument(`needs ${name}, for the host.`);
      if (!LABEL.test(value)) throw unusableValue(name, value);
      return value.toLowerCase();
    };
    let origin = urlOptions.origin ?? NO_ORIGIN;
    // Hosts first, since a subdomain goes in front of whatever domain they settle on.
    for (const host of constraints.hosts.toSorted((a, b) => a.part.localeCompare(b.part))) {
      if (host.part === 'subdomain' && origin === NO_ORIGIN) break;
      origin = moveToHost(origin, host, urlOptions.subdomainOffset, call.params, label);
    }
    if (origin === NO_ORIGIN) {
      throw new BadArgument(
        'needs an origin outside a request. Use the origin option, or helpersFor(origin).',
      );
    }
    return (
      formatOrigin(origin, kind === 'websocket' ? 'ws' : 'http') + this.#path(urlOptions, call)
    );
  }

  #path(urlOptions: UrlOptions, call: HelperCall): string {
    const { prefix } = urlOptions;
    const { params, format, tail } = call;
    const { defaults, constraints, keep } = this.#compiled.route;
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
    return (
      (path === '/' ? prefix || path : prefix + path) +
      (this.#signed ? this.#signedTail(this.#signed, urlOptions, call, path) : tail)
    );
  }

  #signedTail(route: Route, urlOptions: UrlOptions, call: HelperCall, path: string): string {
    const [, query = '', fragment = ''] = /^(?:\?([^#]*))?(.*)$/s.exec(call.tail) ?? [];
    const taken = [EXPIRES, SIGNATURE].find((key) => pairsOf(query).has(key));
    if (taken) throw new BadArgument(`cannot take ${taken}: signing uses that query key.`);
    // A namesake may call its params something else.
    const own = this.#compiled.route.pattern.params;
    const params = Object.fromEntries(
      route.pattern.params.map((name, at) => [name, call.params[own[at] ?? name]]),
    );
    for (const name of hostParamsOf(route.constraints)) {
      const value = call.params[name] ?? urlOptions.params?.[name];
      if (typeof value === 'string') params[name] = value;
      else if (route.constraints.hosts.some(({ templates }) => templates.length === 1))
        throw new BadArgument(`needs ${name}, for the host.`);
    }
    return `?${this.#signer.sign({ route, path, params, query })}${fragment}`;
  }

  /** The request's value, unless this route could not take it, or it is only the same default. */
  #kept(name: string, { params, captured }: UrlOptions): string | undefined {
    const { defaults, constraints } = this.#compiled.route;
    const value = params?.[name];
    if (
      typeof value !== 'string' ||
      !isRoutable(value) ||
      checkParams(constraints, { [name]: value })
    )
      return undefined;
    return value === defaults?.[name] && captured?.[name] === undefined ? undefined : value;
  }

  #requiredFormat(): string | undefined {
    const { constraints, path } = this.#compiled.route;
    const innermost = constraints.formats.at(-1);
    if (innermost === undefined || !this.#compiled.takesExtension) return undefined;
    const names = formatsOf(this.#compiled);
    if (names.some((name) => path.endsWith(`.${name}`))) return undefined;
    if (names.length === 1 && constraints.formats.some(({ patterns }) => patterns.length === 0))
      return names[0];
    throw new BadArgument(`needs a format: ${innermost.description}.`);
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
    const { params } = this.#compiled.route.pattern;
    const taker = this.#compiledRoutes.find(
      (compiled) => compiled.takesExtension && takesFormat(compiled.route.constraints, format),
    );
    if (taker === undefined || !/^[\w+.-]+$/.test(format)) throw unusableValue('format', format);
    // A namesake may call its params something else.
    return taker.route.pattern.params.every((name) => params.includes(name))
      ? taker
      : this.#compiled;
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

/** Of the routes that share a name, the one that asks least of a URL speaks for it. */
export function mainRoute(compiledRoutes: readonly CompiledRoute[]): CompiledRoute {
  const demands = ({ route }: CompiledRoute): number =>
    Math.sign(route.constraints.hosts.length) +
    Math.sign(route.constraints.formats.length) +
    (route.kind === 'websocket' ? 1 : 0);
  return compiledRoutes.reduce((best, compiled) =>
    demands(compiled) < demands(best) ? compiled : best,
  );
}

/** The extensions that a route spells out and takes. */
export function formatsOf({ route: { constraints } }: CompiledRoute): string[] {
  const { formats, offers = [] } = constraints;
  const spelled = [
    ...formats.flatMap(({ names }) => names),
    ...offers.flatMap(({ format }) => format ?? []),
  ];
  return [...new Set(spelled)].filter((name) => takesFormat(constraints, name));
}
