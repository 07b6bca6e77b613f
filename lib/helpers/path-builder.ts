import { canonicalPath, decodeParam, encodeParam, escapeAll } from '../http/path-encoding.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { extensionOf } from '../matching/extension.js';
import { checkParams } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import { type Encoder, fillPath, type Params } from '../route/fill.js';
import type { Segment } from '../route/pattern.js';
import { unusableValue } from './arguments.js';

/** From the plainest. An escape keeps a value from being read as a separator, extension or literal. */
const ENCODERS: readonly Encoder[] = [
  encodeParam,
  (value) => encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll),
  (value) =>
    value.replace(
      /^(.?)(.*)$/su,
      (_, first: string, rest: string) => escapeAll(first) + encodeURIComponent(rest),
    ),
  escapeAll,
];

/** Writes a route's path so that it routes back to the same params. */
export class PathBuilder {
  readonly #compiled: CompiledRoute;
  readonly #matcher: Matcher;
  /** The few routes that could take one of this route's paths for their own. */
  readonly #rivals: readonly CompiledRoute[];

  constructor(compiled: CompiledRoute, matcher: Matcher) {
    this.#compiled = compiled;
    this.#matcher = matcher;
    this.#rivals = matcher.compiledRoutes.filter((other) => mayTakePathOf(other, compiled));
  }

  build(params: Readonly<Partial<Params>>, format: string | undefined): string {
    const { tokens, params: names } = this.#compiled.route.pattern;
    let faithful: string | undefined;
    for (const encode of ENCODERS) {
      const stem = fillPath(tokens, params, encode) || '/';
      const path = format === undefined ? stem : `${stem}.${format}`;
      if (names.length === 0) return path;
      if (!this.#readsBack(path, params)) continue;
      if (!this.#isIntercepted(path, format)) return path;
      faithful ??= path;
    }
    // Where an earlier route takes every spelling, the table is at fault and not the value.
    if (faithful !== undefined) return faithful;
    const given = names.filter((name) => params[name] !== undefined);
    throw unusableValue(given.join(' and '), given.map((name) => params[name]).join(' and '));
  }

  #readsBack(path: string, params: Readonly<Partial<Params>>): boolean {
    const { route, takesExtension } = this.#compiled;
    if (route.pattern.simple && !(takesExtension && path.includes('.'))) return true;
    if (/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path)) return false;
    const read = this.#read(this.#compiled, path);
    return read !== undefined && route.pattern.params.every((name) => read[name] === params[name]);
  }

  /** Whether `/posts/new` or `/posts/a.json` would go to another route than the one for ids. */
  #isIntercepted(path: string, format: string | undefined): boolean {
    return this.#rivals.some((other) => {
      const { constraints } = other.route;
      if (other.shape === this.#compiled.shape) {
        return (
          format === undefined && extensionOf(path, constraints, this.#matcher.rules) !== undefined
        );
      }
      const read = this.#read(other, path);
      return read !== undefined && !checkParams(constraints, read);
    });
  }

  #read(compiled: CompiledRoute, written: string): Partial<Params> | undefined {
    const path = canonicalPath(written);
    const split =
      compiled.takesExtension && extensionOf(path, compiled.route.constraints, this.#matcher.rules);
    const raw = (split && compiled.capture(split.stem)) || compiled.capture(path);
    return (
      raw && Object.fromEntries(Object.entries(raw).map(([name, it]) => [name, decodeParam(it)]))
    );
  }
}

export function mayTakePathOf(other: CompiledRoute, own: CompiledRoute): boolean {
  const { kind, pattern } = other.route;
  // A file has one URL, whatever stands in front of it.
  if (other === own || kind === 'static' || own.route.kind === 'static') return false;
  const comesFirst =
    other.order < own.order && other.methods.some((it) => own.methods.includes(it));
  if (other.takesExtension && other.shape === own.shape) return comesFirst || own.takesExtension;
  if (!comesFirst) return false;
  const overlaps = pattern.variants.some((theirs) =>
    own.route.pattern.variants.some((mine) => mayOverlap(mine, theirs, kind === 'mount')),
  );
  return overlaps && other.shape !== own.shape;
}

/** Errs towards yes: a rival too many costs a helper a little time, and nothing else. */
function mayOverlap(
  mine: readonly Segment[],
  theirs: readonly Segment[],
  isPrefix: boolean,
): boolean {
  for (const [at, their] of theirs.entries()) {
    const my = mine[at];
    if (my === undefined) return false;
    if ([my, their].some(({ kind }) => kind === 'glob' || kind === 'wild')) return true;
    if (
      my.kind === 'literal' &&
      their.kind === 'literal' &&
      !my.text.toLowerCase().startsWith(their.text.toLowerCase())
    ) {
      return false;
    }
  }
  return isPrefix || mine.length === theirs.length;
}
