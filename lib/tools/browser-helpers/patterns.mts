import { types } from 'node:util';
import mime from 'mime-types';
import { pathToRegexp, TokenData } from 'path-to-regexp';
import { listOf } from '../../base/objects.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { takesFormat } from '../../matching/extension.js';
import type { Constraints } from '../../route/constraints/constraints.js';
import type { HostConstraint } from '../../route/constraints/host.js';
import { anchor, type ParamRule, statelessFlags } from '../../route/constraints/param.js';
import type { PathRules } from '../../route/route.js';
import type { Extensions, HostRule, Reader, Test } from './runtime/types.mjs';

// The server's tests are functions. Here each becomes a RegExp, which can be written to a file.

/** Writes a RegExp as it is, or with its words hashed. */
export type Disguise = (pattern: RegExp) => Test;

export function readerOf(compiled: CompiledRoute, rules: PathRules, disguise: Disguise): Reader {
  const { kind, pattern, path } = compiled.route;
  const end = kind !== 'mount';
  const { regexp, keys } = pathToRegexp(new TokenData([...pattern.tokens]), {
    sensitive: rules.sensitive,
    end,
    trailing: end && (!rules.strict || kind === 'static'),
  });
  return {
    pattern: disguise(regexp),
    keys: keys.map(({ name }) => name),
    startsOptional: path.startsWith('{'),
    extensions: compiled.takesExtension ? extensionsOf(compiled, rules, disguise) : undefined,
  };
}

export function extensionsOf(
  { route: { constraints } }: CompiledRoute,
  { strict, sensitive }: PathRules,
  disguise: Disguise,
): Extensions {
  const { formats } = constraints;
  const tests = formats.map(({ names, description }) => [
    ...(names.length > 0 ? [oneOf(names)] : []),
    ...patternsIn(description).map((it) => anchor(it)),
  ]);
  const dotted = formats.flatMap(({ names }) => names).filter((name) => name.includes('.'));
  return {
    tests: (tests.length > 0 ? tests : [[oneOf(offered(constraints))]]).map((anyOf) =>
      anyOf.map(disguise),
    ),
    dotted: dotted.length > 0 ? disguise(oneOf(dotted)) : undefined,
    strict,
    sensitive,
  };
}

/** The extensions that ask for one of the types that a route offers. */
function offered(constraints: Constraints): string[] {
  const named = (constraints.offers ?? []).flatMap(({ format }) => format ?? []);
  const known = new Set([...named, ...Object.keys(mime.types).sort()]);
  return [...known].filter((name) => takesFormat(constraints, name));
}

/** Nothing for a predicate, which only the server can ask. */
export function paramTestOf(rule: ParamRule): RegExp | undefined {
  if (typeof rule === 'function') return undefined;
  return types.isRegExp(rule) ? anchor(rule) : oneOf(listOf(rule).map(String));
}

export function hostRuleOf({ part, templates, description }: HostConstraint): HostRule {
  const fromTemplates = templates.map(({ labels, port }) => {
    const name = labels.map((it) => (it.startsWith(':') ? '[\\w-]+' : escape(it))).join('\\.');
    return new RegExp(`^${name}:${port || '\\d+'}$`);
  });
  const patterns = patternsIn(description).map((it) =>
    /^\^|\$$/.test(it.source) ? new RegExp(it.source, statelessFlags(it, 'i')) : anchor(it, 'i'),
  );
  const hasPort = ({ source }: RegExp): boolean => /(?<!\(\?):/.test(source);
  return {
    part,
    templates,
    names: patterns.filter((it) => !hasPort(it)),
    namesWithPort: [...fromTemplates, ...patterns.filter(hasPort)],
  };
}

/** The RegExps in a description such as `.json or /x\d/`. */
function patternsIn(description: string): RegExp[] {
  const literal = /(?<=^| or )\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+)\/([a-z]*)/g;
  return [...description.matchAll(literal)].map(([, source = '', flags]) => RegExp(source, flags));
}

function oneOf(values: readonly string[]): RegExp {
  return new RegExp(values.length > 0 ? `^(?:${values.map(escape).join('|')})$` : '(?!)');
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
