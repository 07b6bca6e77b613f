import { canonicalPath } from '../http/path-encoding.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { extensionOf } from '../matching/extension.js';
import { checkParams } from '../matching/match-route.js';
import type { Matcher } from '../matching/matcher.js';
import { decodeParams } from '../matching/read-path.js';
import type { Params, Token } from '../route/fill.js';
import type { Segment } from '../route/pattern.js';
import type { PathWriter } from './core/spelling.js';

/** Tells `writePath` how the router would read the paths of one route. */
export class PathBuilder implements PathWriter {
  readonly tokens: readonly Token[];
  readonly names: readonly string[];
  readonly #compiled: CompiledRoute;
  readonly #matcher: Matcher;
  /** The other routes that might match a path that was built for this route. */
  readonly #competingRoutes: readonly CompiledRoute[];

  constructor(compiled: CompiledRoute, matcher: Matcher) {
    this.tokens = compiled.route.pattern.tokens;
    this.names = compiled.route.pattern.params;
    this.#compiled = compiled;
    this.#matcher = matcher;
    this.#competingRoutes = matcher.compiledRoutes.filter((other) =>
      mayMatchPathOf(other, compiled),
    );
  }

  isPlain(path: string): boolean {
    const { route, takesExtension } = this.#compiled;
    return route.pattern.simple && !(takesExtension && path.includes('.'));
  }

  read(path: string): Partial<Params> | undefined {
    return this.#read(this.#compiled, path);
  }

  /** Whether another route would match the path first, as `/posts/new` does for the id `new`. */
  isTaken(path: string, format: string | undefined): boolean {
    return this.#competingRoutes.some((other) => {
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
    return raw && decodeParams(raw);
  }
}

export function mayMatchPathOf(other: CompiledRoute, own: CompiledRoute): boolean {
  const { kind, pattern } = other.route;
  // A file has only one URL, so escaping it differently cannot avoid an earlier route.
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

/** May return true for patterns that do not overlap. That only makes a helper slightly slower. */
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
