import { offerForExtension } from '../route/constraints/accept.js';
import type { Constraints } from '../route/constraints/constraints.js';
import type { PathRules } from '../route/route.js';
import { type Extension, splitExtension } from './read-path.js';

/** The extension at the end of a path, if the route takes that one. */
export function extensionOf(
  path: string,
  constraints: Constraints,
  rules: PathRules,
): Extension | undefined {
  return splitExtension(path, rules, constraints, takesEnding);
}

/** An extension with a dot of its own, such as `tar.gz`, counts only if the route names it. */
function takesEnding(constraints: Constraints, name: string, isDotted: boolean): boolean {
  if (isDotted && !constraints.formats.some(({ names }) => names.includes(name))) return false;
  return takesFormat(constraints, name);
}

export function takesFormat({ formats, offers = [] }: Constraints, extension: string): boolean {
  if (formats.length > 0) return formats.every(({ test }) => test(extension));
  return (
    extension === extension.toLowerCase() && offerForExtension(offers, extension) !== undefined
  );
}
