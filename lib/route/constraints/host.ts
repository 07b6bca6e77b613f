import { domainToASCII } from 'node:url';
import { types } from 'node:util';
import { listOf, type OneOrMany } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import { parseHost } from '../../http/host.js';
import { anchor, statelessFlags } from './param.js';

/**
 * A host or subdomain to match: a string such as `':tenant.example.com'`, a RegExp, or an array of
 * them.
 */
export type HostRule = OneOrMany<string | RegExp>;
export type HostPart = 'host' | 'subdomain';
type Captures = Readonly<Record<string, string>>;

/** A host or subdomain written as a string: `:tenant.example.com:8080`. */
export interface HostTemplate {
  /** Literals in lower case, and `:name` for captures. */
  readonly labels: readonly string[];
  readonly port: string;
}

/** A host or subdomain written as a RegExp. */
export interface HostPattern {
  readonly regexp: RegExp;
  /** Whether it is tried on `name:port`. */
  readonly hasPort: boolean;
}

export interface HostConstraint {
  readonly part: HostPart;
  readonly description: string;
  readonly templates: readonly HostTemplate[];
  readonly patterns: readonly HostPattern[];
  readonly params: readonly string[];
  /** All the names that match. It is `undefined` if there is a capture or a RegExp. */
  readonly literals: readonly string[] | undefined;
  readonly match: Matcher;
}

type Matcher = (name: string, port: string) => Captures | undefined;

export const LABEL = /^[\w-]+$/;
const CAPTURE = /^:[A-Za-z_$][\w$]*$/;
const NO_CAPTURES: Captures = Object.freeze({});

export function hostConstraint(part: HostPart, rule: HostRule): HostConstraint {
  const given = listOf(rule);
  if (given.length === 0) throw new OrionError(`Name at least one ${part}.`);
  const patterns = given.filter((item) => types.isRegExp(item)).map(hostPattern);
  const templates = given.filter((item) => !types.isRegExp(item)).map((it) => parse(part, it));
  const params = [...new Set(templates.flatMap(capturesOf))];
  const matchers = [...templates.map(templateMatcher), ...patterns.map(patternMatcher)];
  const listable = patterns.length === 0 && params.length === 0;
  return {
    part,
    description: given.map((item) => String(item) || "''").join(' or '),
    templates,
    patterns,
    params,
    literals: listable ? templates.map(({ labels }) => labels.join('.')) : undefined,
    match(name, port) {
      for (const matcher of matchers) {
        const captures = matcher(name, port);
        if (captures) return captures;
      }
      return undefined;
    },
  };
}

function parse(part: HostPart, text: unknown): HostTemplate {
  if (typeof text !== 'string') {
    throw new OrionError(`A ${part} must be a string, a RegExp or an array of them.`);
  }
  if (text.startsWith('[')) {
    const { hostname, port } = parseHost(text);
    return { labels: [hostname], port };
  }
  if (text === '' && part === 'subdomain') return { labels: [], port: '' };
  const [, name = '', port = ''] = /^(.*?)\.?(?::(\d+))?$/s.exec(text) ?? [];
  const labels = name.split('.').map((label) => {
    if (CAPTURE.test(label)) return label;
    const literal =
      /^[\p{L}\p{M}\p{N}_-]+$/u.test(label) && !LABEL.test(label) ? domainToASCII(label) : label;
    if (LABEL.test(literal)) return literal.toLowerCase();
    throw new OrionError(
      `'${text}' is not a ${part}. Leave out any scheme or path, and write ':name' for a label that varies.`,
    );
  });
  const template = { labels, port };
  const captures = capturesOf(template);
  if (new Set(captures).size < captures.length) throw new OrionError('A param name is used twice.');
  return template;
}

/** Whether `own` includes every constraint in `others`. */
export function isAtLeastAsStrict(
  own: readonly HostConstraint[],
  others: readonly HostConstraint[],
): boolean {
  return others.every((other) =>
    own.some(({ part, description }) => part === other.part && description === other.description),
  );
}

export function capturesOf({ labels }: HostTemplate): string[] {
  return labels.filter((label) => label.startsWith(':')).map((label) => label.slice(1));
}

function templateMatcher(template: HostTemplate): Matcher {
  const portFits = (port: string): boolean => template.port === '' || template.port === port;
  const captures = capturesOf(template);
  if (captures.length === 0) {
    const literal = template.labels.join('.');
    return (name, port) => (name === literal && portFits(port) ? NO_CAPTURES : undefined);
  }
  const source = template.labels.map((label) => (label.startsWith(':') ? '([\\w-]+)' : label));
  const pattern = new RegExp(`^${source.join('\\.')}$`);
  return (name, port) => {
    const found = portFits(port) && pattern.exec(name);
    if (!found) return undefined;
    return Object.fromEntries(captures.map((param, at) => [param, found[at + 1] as string]));
  };
}

/** A RegExp with an anchor is taken as written. One without must match the whole name. */
function hostPattern(given: RegExp): HostPattern {
  const regexp = /^\^|\$$/.test(given.source)
    ? new RegExp(given.source, statelessFlags(given, 'i'))
    : anchor(given, 'i');
  return { regexp, hasPort: /(?<!\(\?):/.test(given.source) };
}

function patternMatcher({ regexp, hasPort }: HostPattern): Matcher {
  return (name, port) =>
    regexp.test(hasPort ? `${name}:${port}` : name) ? NO_CAPTURES : undefined;
}
