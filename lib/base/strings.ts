const BETWEEN_WORDS = /[^\p{L}\p{N}$]+/u;

function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `pascalCase('admin', 'line_items')` is `AdminLineItems`. */
export function pascalCase(...parts: readonly string[]): string {
  return parts.join(' ').split(BETWEEN_WORDS).map(capitalize).join('');
}

export function camelCase(...parts: readonly string[]): string {
  const [only = ''] = parts;
  if (parts.length === 1 && /^[a-z][a-zA-Z\d]*$/.test(only)) return only;
  const name = pascalCase(...parts);
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** `APIKeyNotFound` is `API Key Not Found`. */
export function titleize(name: string): string {
  return name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');
}

export function isIdentifier(name: string): boolean {
  return /^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u.test(name);
}
