import { parse, pathToRegexp, stringify, type Token, TokenData } from 'path-to-regexp';
import { memoize } from '../base/memoize.js';
import { OrionError } from '../base/orion-error.js';
import { encodeLiteral } from '../http/path-encoding.js';
import { suggestPath } from './suggest-path.js';

/**
 * The part of a pattern between two slashes. `mixed` combines a param with other parts, as in
 * `:a-:b`. `wild` combines a glob with other parts, as in `*name.txt`.
 */
export type Segment =
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'param' | 'glob'; readonly name: string }
  | { readonly kind: 'mixed' | 'wild' };

export interface Pattern {
  /** With literals encoded as requests carry them. */
  readonly tokens: readonly Token[];
  readonly params: readonly string[];
  /** The segments for each combination of the optional groups. */
  readonly variants: readonly (readonly Segment[])[];
  /** Nothing but literal and whole-param segments, so no RegExp is needed to match it. */
  readonly simple: boolean;
}

export type Part = Exclude<Token, { type: 'group' }>;

const MAX_VARIANTS = 256;
const SIMPLE_PATH = /^(?:\/(?:[\w.-]+|:[A-Za-z_]\w*))+$/;

/** Joins with exactly one slash. The root is the empty string, so that it joins like any scope. */
export function joinPaths(outer: string, inner: string): string {
  const tail = inner.replace(/\/{2,}/g, '/').replace(/^\//, '');
  if (tail === '') return outer;
  const head = outer.endsWith('/') ? outer.slice(0, -1) : outer;
  return tail.startsWith('{/') ? head + tail : `${head}/${tail}`;
}

export function withoutTrailingSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : path;
}

export function parsePattern(path: string): Pattern {
  const pattern = SIMPLE_PATH.test(path) ? splitSimple(path) : parseAny(path);
  const { params } = pattern;
  const repeated = params.find((name, at) => params.indexOf(name) !== at);
  if (repeated !== undefined) throw repeatedParam(repeated);
  if (params.includes('__proto__')) throw new OrionError("A param cannot be named '__proto__'.");
  return pattern;
}

/** A RegExp that matches the pattern at the start of a path, in whole segments. */
export function prefixRegExp({ tokens }: Pattern, sensitive: boolean): RegExp {
  const options = { sensitive, end: false, trailing: false };
  return pathToRegexp(new TokenData([...tokens]), options).regexp;
}

function parseAny(path: string): Pattern {
  const tokens = tokenize(path);
  const variants = expandGroups(tokens).map(segmentsOf);
  const simple =
    tokens.every(({ type }) => type !== 'group') &&
    variants.every((segments) =>
      segments.every(({ kind }) => kind === 'literal' || kind === 'param'),
    );
  return { tokens, params: paramsOf(tokens), variants, simple };
}

// Routes repeat the same segments many times, so sharing the objects saves memory.
const simpleSegment = memoize((text): Segment =>
  text.startsWith(':') ? { kind: 'param', name: text.slice(1) } : { kind: 'literal', text },
);
const simpleToken = memoize((text): Token =>
  text.startsWith(':') ? { type: 'param', name: text.slice(1) } : { type: 'text', value: text },
);

/** A fast path for common patterns. It gives the same result as `parseAny`. */
function splitSimple(path: string): Pattern {
  const segments = path.slice(1).split('/').map(simpleSegment);
  const tokens = (path.match(/:\w+|[^:]+/g) ?? []).map(simpleToken);
  return { tokens, params: paramsOf(tokens).slice(), variants: [segments], simple: true };
}

export function repeatedParam(name: string): OrionError {
  return new OrionError(
    `The param '${name}' is used twice. Rename one of them (on a resource, with idParam).`,
  );
}

/** The pattern as text again, for `@koa/router`. */
export function encodedPath({ tokens }: Pattern): string {
  return stringify(new TokenData([...tokens]));
}

export function paramsOf(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  for (const token of tokens) {
    if (token.type === 'group') names.push(...paramsOf(token.tokens));
    else if (token.type !== 'text') names.push(token.name);
  }
  return names;
}

/** Equal for patterns that differ only in what they call their params. */
export function shapeOf(tokens: readonly Token[]): string {
  const shapes = tokens.map((token) => {
    if (token.type === 'group') return `{${shapeOf(token.tokens)}}`;
    return token.type === 'text' ? token.value : `<${token.type}>`;
  });
  return shapes.join('');
}

/** The tokens for each combination of the optional groups. */
export function expandGroups(tokens: readonly Token[]): Part[][] {
  let variants: Part[][] = [[]];
  for (const token of tokens) {
    if (token.type !== 'group') {
      for (const parts of variants) parts.push(token);
      continue;
    }
    const options = [...expandGroups(token.tokens), []];
    variants = variants.flatMap((parts) => options.map((option) => [...parts, ...option]));
    if (variants.length > MAX_VARIANTS) {
      throw new OrionError('The path has too many optional parts.');
    }
  }
  return variants;
}

function segmentsOf(parts: readonly Part[]): Segment[] {
  const segments: Segment[] = [];
  const extend = (next: Segment): void => {
    segments.push(combine(segments.pop() ?? EMPTY, next));
  };
  for (const [at, part] of parts.entries()) {
    if (part.type === 'text') {
      for (const [position, text] of part.value.split('/').entries()) {
        if (position > 0) segments.push({ kind: 'literal', text });
        else if (text !== '') extend({ kind: 'literal', text });
      }
    } else if (at > 0 && parts[at - 1]?.type !== 'text') {
      throw new OrionError(`Put a separator before '${part.name}', as in ':from-:to'.`);
    } else {
      extend({ kind: part.type === 'param' ? 'param' : 'glob', name: part.name });
    }
  }
  return segments.length > 0 ? segments : [EMPTY];
}

const EMPTY: Segment = { kind: 'literal', text: '' };

function combine(left: Segment, right: Segment): Segment {
  if (left.kind === 'literal' && left.text === '') return right;
  if (left.kind === 'literal' && right.kind === 'literal') {
    return { kind: 'literal', text: left.text + right.text };
  }
  const spansSlashes = left.kind === 'glob' || left.kind === 'wild' || right.kind === 'glob';
  return { kind: spansSlashes ? 'wild' : 'mixed' };
}

function tokenize(path: string): Token[] {
  try {
    return parse(path, { encodePath: encodeLiteral }).tokens;
  } catch (error) {
    const problem = (error as Error).message.replace(/; visit .*/s, '');
    throw new OrionError(`Bad path. ${problem}. ${suggestPath(path)}`);
  }
}
