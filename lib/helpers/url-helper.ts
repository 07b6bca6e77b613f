import { LABEL } from '../route/constraints/host.js';
import type { Entry } from '../matching/compiled-route.js';
import { takes } from '../matching/extension.js';
import { missParam } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import {
  BadArgument,
  type Call,
  readCall,
  type Signature,
  signatureOf,
  unusable,
} from './arguments.js';
import { formatOrigin, type Origin, relocate } from './origin.js';
import { Speller } from './path-builder.js';

/** Where links are made from: a request, or a fixed origin. */
export interface Vantage {
  /** What the router is mounted under. */
  readonly prefix: string;
  readonly origin: Origin | undefined;
  readonly subdomainOffset: number;
  /** The request's params, for host captures that a call leaves out. */
  readonly params: Readonly<Record<string, unknown>> | undefined;
}

const NO_ORIGIN: Origin = { secure: false, hostname: '', port: '', path: '' };

// With an optional part left out, `{:locale}/:slug` is `//slug`, and `{/:a}.:b` runs on from the host.
const ON_THIS_SITE = /^\/(?!\/)/;

/** The work behind one name's `…Path` and `…Url`. */
export class Link {
  /** All the routes with this name, which share a path. */
  readonly #entries: readonly Entry[];
  readonly #entry: Entry;
  readonly #signature: Signature;
  readonly #takesFormat: boolean;
  readonly #spellers = new Map<Entry, Speller>();
  readonly #matcher: Matcher;

  constructor(entries: readonly Entry[], matcher: Matcher) {
    this.#entries = entries;
    this.#entry = principal(entries);
    this.#signature = signatureOf(this.#entry.route);
    this.#takesFormat = entries.some(({ takesExtension }) => takesExtension);
    this.#matcher = matcher;
  }

  path(vantage: Vantage, args: readonly unknown[]): string {
    return this.#path(vantage, readCall(args, this.#signature, this.#takesFormat));
  }

  url(vantage: Vantage, args: readonly unknown[]): string {
    const call = readCall(args, this.#signature, this.#takesFormat);
    const { constraints, kind } = this.#entry.route;
    const label = (name: string): string => {
      const value = call.params[name] ?? vantage.params?.[name];
      if (typeof value !== 'string') throw new BadArgument(`needs ${name}, for the host.`);
      if (!LABEL.test(value)) throw unusable(name, value);
      return value.toLowerCase();
    };
    let origin = vantage.origin ?? NO_ORIGIN;
    // Hosts first, since a subdomain goes in front of whatever domain they settle on.
    for (const host of constraints.hosts.toSorted((a, b) => a.part.localeCompare(b.part))) {
      if (host.part === 'subdomain' && origin === NO_ORIGIN) break;
      origin = relocate(origin, host, vantage.subdomainOffset, call.params, label);
    }
    if (origin === NO_ORIGIN) {
      throw new BadArgument(
        'needs an origin outside a request. Use the origin option, or helpersFor(origin).',
      );
    }
    return formatOrigin(origin, kind === 'websocket' ? 'ws' : 'http') + this.#path(vantage, call);
  }

  #path({ prefix }: Vantage, { params, format, tail }: Call): string {
    const { defaults, constraints } = this.#entry.route;
    for (const name of this.#signature.required) {
      params[name] ??= defaults?.[name];
      if (params[name] === undefined) throw new BadArgument(`needs ${name}.`);
    }
    const miss = missParam(constraints, params);
    if (miss) throw new BadArgument(`was given a value that its route refuses: ${miss.reason}.`);
    const extension = format ?? this.#requiredFormat();
    const path = this.#spellerFor(extension).spell(params, extension);
    if (!ON_THIS_SITE.test(path)) throw leavesSite(this.#signature, params, path);
    return (path === '/' ? prefix || path : prefix + path) + tail;
  }

  #requiredFormat(): string | undefined {
    const { constraints, path } = this.#entry.route;
    const innermost = constraints.formats.at(-1);
    if (innermost === undefined || !this.#entry.takesExtension) return undefined;
    const names = formatsOf(this.#entry);
    if (names.some((name) => path.endsWith(`.${name}`))) return undefined;
    if (names.length === 1 && !constraints.formats.every(({ open }) => open)) return names[0];
    throw new BadArgument(`needs a format: ${innermost.description}.`);
  }

  #spellerFor(format: string | undefined): Speller {
    const entry = format === undefined ? this.#entry : this.#entryFor(format);
    let speller = this.#spellers.get(entry);
    if (speller === undefined) {
      this.#spellers.set(entry, (speller = new Speller(entry, this.#matcher)));
    }
    return speller;
  }

  #entryFor(format: string): Entry {
    const { params } = this.#entry.route.pattern;
    const taker = this.#entries.find(
      (entry) => entry.takesExtension && takes(entry.route.constraints, format),
    );
    if (taker === undefined || !/^[\w+.-]+$/.test(format)) throw unusable('format', format);
    // A namesake may call its params something else.
    return taker.route.pattern.params.every((name) => params.includes(name)) ? taker : this.#entry;
  }
}

function leavesSite({ positional }: Signature, params: Call['params'], path: string): BadArgument {
  const missing = positional.filter((name) => params[name] === undefined).join(' or ');
  return new BadArgument(
    `needs ${missing || 'another path'}: ${JSON.stringify(path)} would lead to another site. ` +
      "An optional segment takes its slash with it, as in '{/:locale}/:slug'.",
  );
}

/** Of the routes that share a name, the one that asks least of a URL speaks for it. */
export function principal(entries: readonly Entry[]): Entry {
  const demands = ({ route }: Entry): number =>
    Math.sign(route.constraints.hosts.length) +
    Math.sign(route.constraints.formats.length) +
    (route.kind === 'websocket' ? 1 : 0);
  return entries.reduce((best, entry) => (demands(entry) < demands(best) ? entry : best));
}

/** The extensions that a route spells out and takes. */
export function formatsOf({ route: { constraints } }: Entry): string[] {
  const { formats, offers = [] } = constraints;
  const spelled = [
    ...formats.flatMap(({ names }) => names),
    ...offers.flatMap(({ format }) => format ?? []),
  ];
  return [...new Set(spelled)].filter((name) => takes(constraints, name));
}
