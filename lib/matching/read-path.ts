import { decodeParam } from '../http/path-encoding.js';
import type { Params } from '../route/fill.js';
import type { PathRules } from '../route/route.js';

// The helpers for the browser embed these functions, so they use nothing from Node.

export interface Extension {
  readonly name: string;
  /** The path without it. */
  readonly stem: string;
}

/** The extension at the end of a path, if `takes` accepts it. `isDotted` is true for `tar.gz`. */
export function splitExtension<Formats>(
  path: string,
  rules: PathRules,
  formats: Formats,
  takes: (formats: Formats, name: string, isDotted: boolean) => boolean,
): Extension | undefined {
  const trimmed = rules.strict || !path.endsWith('/') ? path : path.slice(0, -1);
  const lastSegment = trimmed.lastIndexOf('/') + 1;
  const lastDot = trimmed.lastIndexOf('.');
  // Try the longer extension first, for `tar.gz`.
  for (const dot of [trimmed.lastIndexOf('.', lastDot - 1), lastDot]) {
    // `/.json` is the root path with an extension, but `/posts/.json` has no extension.
    if (dot < lastSegment || (dot === lastSegment && dot > 1)) continue;
    const written = trimmed.slice(dot + 1);
    const name = rules.sensitive ? written : written.toLowerCase();
    if (takes(formats, name, dot !== lastDot)) return { name, stem: trimmed.slice(0, dot) };
  }
  return undefined;
}

/** The undecoded params of a path. `keys` names the groups of the RegExp. */
export function captureParams(
  regexp: Pick<RegExp, 'exec'>,
  keys: readonly { readonly name: string }[],
  startsOptional: boolean,
  path: string,
): Params | undefined {
  // With all its parts left out, `{/:locale}` is the root, though its RegExp lacks that slash.
  const isRoot = startsOptional && (path === '/' || path === '//');
  const found = regexp.exec(path) ?? (isRoot ? regexp.exec(path.slice(1)) : null);
  if (found === null) return undefined;
  const params: Params = {};
  for (const [at, { name }] of keys.entries()) {
    const value = found[at + 1];
    if (value !== undefined) params[name] = value;
  }
  return params;
}

/** A param with a broken escape is `undefined` in the result. */
export function decodeParams(raw: Readonly<Params>): Partial<Params> {
  const params = Object.create(null) as Partial<Params>;
  for (const name of Object.keys(raw)) params[name] = decodeParam(raw[name] as string);
  return params;
}
