import { offerForExtension } from '../route/constraints/accept.js';
import type { Constraints } from '../route/constraints/constraints.js';
import { withoutTrailingSlash } from '../route/pattern.js';
import type { PathRules } from '../route/route.js';

export interface Extension {
  readonly name: string;
  /** The path without it. */
  readonly stem: string;
}

/** The extension at the end of a path, if the route takes that one. */
export function extensionOf(
  path: string,
  constraints: Constraints,
  rules: PathRules,
): Extension | undefined {
  const trimmed = rules.strict ? path : withoutTrailingSlash(path);
  const lastSegment = trimmed.lastIndexOf('/') + 1;
  const lastDot = trimmed.lastIndexOf('.');
  // The longer first, for `tar.gz`.
  for (const dot of [trimmed.lastIndexOf('.', lastDot - 1), lastDot]) {
    // `/.json` is the root's, but `/posts/.json` is nobody's.
    if (dot < lastSegment || (dot === lastSegment && dot > 1)) continue;
    const written = trimmed.slice(dot + 1);
    const name = rules.sensitive ? written : written.toLowerCase();
    const spelledOut =
      dot === lastDot || constraints.formats.some(({ names }) => names.includes(name));
    if (spelledOut && takesFormat(constraints, name)) return { name, stem: trimmed.slice(0, dot) };
  }
  return undefined;
}

export function takesFormat({ formats, offers = [] }: Constraints, extension: string): boolean {
  if (formats.length > 0) return formats.every(({ test }) => test(extension));
  return (
    extension === extension.toLowerCase() && offerForExtension(offers, extension) !== undefined
  );
}
