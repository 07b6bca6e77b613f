import { types } from 'node:util';
import { listOf, type OneOrMany } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import { anchor } from './param.js';

/** The URL extensions to match: a name such as `'json'`, a RegExp, or an array of them. */
export type FormatRule = OneOrMany<string | RegExp>;

export interface FormatConstraint {
  readonly description: string;
  /** The extensions that were given as strings. */
  readonly names: readonly string[];
  readonly open: boolean;
  /** The RegExps, anchored. */
  readonly patterns: readonly RegExp[];
  readonly test: (extension: string) => boolean;
}

export function formatConstraint(rule: FormatRule): FormatConstraint {
  const given = listOf(rule);
  const patterns = given.filter((item) => types.isRegExp(item));
  const names = given
    .filter((item) => typeof item === 'string')
    .map((name) => name.replace(/^\./, ''));
  const wellFormed = names.filter((name) => /^[\w+-]+(\.[\w+-]+)?$/.test(name));
  if (given.length === 0 || wellFormed.length + patterns.length < given.length) {
    throw new OrionError(
      "A format must be an extension such as 'json', a RegExp, or an array of them.",
    );
  }
  const anchored = patterns.map((pattern) => anchor(pattern));
  return {
    description: [...names.map((name) => `.${name}`), ...patterns].join(' or '),
    names,
    open: patterns.length > 0,
    patterns: anchored,
    test: (extension) => names.includes(extension) || anchored.some((it) => it.test(extension)),
  };
}
