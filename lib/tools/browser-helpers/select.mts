import type { NamedRoutes } from '../../helpers/named-routes.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { patternOf } from '../glob.js';

export interface Helper {
  /** With `Path` or `Url`. */
  readonly name: string;
  readonly sameName: readonly CompiledRoute[];
}

export interface Selection {
  readonly helpers: readonly Helper[];
  /** The selected names that cannot run in a browser. */
  readonly signed: readonly string[];
  readonly direct: readonly string[];
}

/** The helpers that match a glob, with or without their `Path` or `Url` suffix. */
export function selectHelpers(namedRoutes: NamedRoutes, globs: readonly string[]): Selection {
  const patterns = globs.map(patternOf);
  const wanted = (base: string, suffixes: readonly string[]): string[] =>
    suffixes
      .map((suffix) => base + suffix)
      .filter((name) => patterns.some((it) => it.test(name) || it.test(base)));
  const all = [...namedRoutes.byName()].flatMap(([base, sameName]) =>
    wanted(base, ['Path', 'Url']).map((name) => ({ name, sameName })),
  );
  const isSigned = ({ sameName }: Helper): boolean => sameName.some((it) => it.isSigned);
  return {
    helpers: all.filter((helper) => !isSigned(helper)),
    signed: all.filter(isSigned).map(({ name }) => name),
    direct: [...namedRoutes.directs.keys()].flatMap((base) => wanted(base, ['Url'])),
  };
}
