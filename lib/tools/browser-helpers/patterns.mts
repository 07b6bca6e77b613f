import { types } from 'node:util';
import mime from 'mime-types';
import { listOf } from '../../base/objects.js';
import { type CompiledRoute, regExpOf } from '../../matching/compiled-route.js';
import { takesFormat } from '../../matching/extension.js';
import type { Constraints } from '../../route/constraints/constraints.js';
import type { HostConstraint } from '../../route/constraints/host.js';
import { anchor, type ParamRule } from '../../route/constraints/param.js';
import type { PathRules } from '../../route/route.js';
import type { Extensions, HostRule, Reader, Test } from './runtime/types.mjs';

// The server's tests are functions. Here each becomes a RegExp, which can be written to a file.

/** Writes a RegExp as it is, or with its words hashed. */
export type ToTest = (pattern: RegExp) => Test;

export function readerOf(compiled: CompiledRoute, rules: PathRules, toTest: ToTest): Reader {
  const { regexp, keys } = regExpOf(compiled.route, rules);
  return {
    pattern: toTest(regexp),
    keys: keys.map(({ name }) => name),
    startsOptional: compiled.route.path.startsWith('{'),
    extensions: compiled.takesExtension ? extensionsOf(compiled, rules, toTest) : undefined,
  };
}

export function extensionsOf(
  { route: { constraints } }: CompiledRoute,
  { strict, sensitive }: PathRules,
  toTest: ToTest,
): Extensions {
  const { formats } = constraints;
  const tests = formats.map(({ names, patterns }) => [
    ...(names.length > 0 ? [oneOf(names)] : []),
    ...patterns,
  ]);
  const dotted = formats.flatMap(({ names }) => names).filter((name) => name.includes('.'));
  return {
    tests: (tests.length > 0 ? tests : [[oneOf(offered(constraints))]]).map((anyOf) =>
      anyOf.map(toTest),
    ),
    dotted: dotted.length > 0 ? toTest(oneOf(dotted)) : undefined,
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

/** Returns `undefined` for a predicate, which can run only on the server. */
export function paramTestOf(rule: ParamRule): RegExp | undefined {
  if (typeof rule === 'function') return undefined;
  return types.isRegExp(rule) ? anchor(rule) : oneOf(listOf(rule).map(String));
}

export function hostRuleOf({ part, templates, params, patterns }: HostConstraint): HostRule {
  const fromTemplates = templates.map(({ labels, port }) => {
    const name = labels.map((it) => (it.startsWith(':') ? '[\\w-]+' : escape(it))).join('\\.');
    return new RegExp(`^${name}:${port || '\\d+'}$`);
  });
  return {
    part,
    templates,
    params,
    names: patterns.filter((it) => !it.hasPort).map((it) => it.regexp),
    namesWithPort: [
      ...fromTemplates,
      ...patterns.filter((it) => it.hasPort).map((it) => it.regexp),
    ],
  };
}

function oneOf(values: readonly string[]): RegExp {
  return new RegExp(values.length > 0 ? `^(?:${values.map(escape).join('|')})$` : '(?!)');
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
