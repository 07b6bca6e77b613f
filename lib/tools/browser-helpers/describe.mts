import { isDeepStrictEqual } from 'node:util';
import { signatureOf } from '../../helpers/arguments.js';
import { formatOrigin, type UrlOptions } from '../../helpers/core/origin.js';
import { domainsFirst } from '../../helpers/origin.js';
import { mayMatchPathOf } from '../../helpers/path-builder.js';
import { mainRoute, requiredFormat, writerFor } from '../../helpers/same-name-routes.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Matcher } from '../../matching/matcher.js';
import type { PathRules } from '../../route/route.js';
import { hashWords } from './hash-words.mjs';
import { extensionsOf, hostRuleOf, paramTestOf, readerOf, type ToTest } from './patterns.mjs';
import type { Rival, Route, Writer } from './runtime/types.mjs';

const unhashed: ToTest = (pattern) => pattern;

/** The data that a browser needs for the routes that share one helper name. */
export function describeHelper(
  sameName: readonly CompiledRoute[],
  matcher: Matcher,
  urlOptions: UrlOptions | undefined,
): Route {
  const main = mainRoute(sameName);
  const { constraints, defaults = {}, keep, kind } = main.route;
  const { required, positional, named } = signatureOf(main.route);
  const filledIn = Object.entries(defaults).filter(([name]) => required.includes(name));
  const takers = sameName.filter(({ takesExtension }) => takesExtension);
  const formats = takers.map((taker) => ({
    extensions: extensionsOf(taker, matcher.rules, unhashed),
    writer: writerOf(writerFor(taker, main), matcher),
  }));
  return {
    required,
    optional: positional.slice(required.length),
    hostParams: named.slice(positional.length),
    keep,
    defaults: filledIn.length > 0 ? Object.fromEntries(filledIn) : undefined,
    checks: constraints.params.flatMap(({ name, rule, demand }) => {
      const test = paramTestOf(rule);
      return test && named.includes(name) ? { name, test, demand } : [];
    }),
    writer: writerOf(main, matcher),
    // Only the first route that accepts a format is used, so duplicates are left out.
    formats: formats.filter(
      ({ extensions }, at) =>
        formats.findIndex((it) => isDeepStrictEqual(it.extensions, extensions)) === at,
    ),
    ...requiredFormat(main),
    hosts: domainsFirst(constraints.hosts).map(hostRuleOf),
    websocket: kind === 'websocket',
    origin: urlOptions?.origin && formatOrigin(urlOptions.origin, 'http'),
    subdomainOffset: constraints.hosts.length > 0 ? urlOptions?.subdomainOffset : undefined,
  };
}

function writerOf(own: CompiledRoute, { compiledRoutes, rules }: Matcher): Writer {
  const { pattern } = own.route;
  const { tokens, params: names } = pattern;
  if (names.length === 0) return { tokens };
  const others = compiledRoutes.filter((other) => mayMatchPathOf(other, own));
  const twins = others.filter(({ shape }) => shape === own.shape);
  return {
    tokens,
    names,
    reader: pattern.simple && !own.takesExtension ? undefined : readerOf(own, rules, unhashed),
    rivals: distinct(others.filter((it) => !twins.includes(it)).map((it) => rivalOf(it, rules))),
    twins: distinct(twins.map((twin) => extensionsOf(twin, rules, hashWords))),
  };
}

/** Describes an earlier route without showing its path, constraints or param names. */
function rivalOf(compiled: CompiledRoute, rules: PathRules): Rival {
  const { pattern, constraints } = compiled.route;
  const numberOf = (name: string): string => String(pattern.params.indexOf(name));
  const reader = readerOf(compiled, rules, hashWords);
  const own = constraints.params.filter(({ name }) => pattern.params.includes(name));
  const checks = own.flatMap(({ name, rule }) => {
    const test = paramTestOf(rule);
    return test ? { name: numberOf(name), test: hashWords(test) } : [];
  });
  return {
    ...reader,
    keys: reader.keys?.map(numberOf),
    checks,
    unsure: checks.length < own.length,
  };
}

/** Removes duplicates. It compares JSON, so each RegExp must already be hashed. */
function distinct<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}
