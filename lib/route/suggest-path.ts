import { parse } from 'path-to-regexp';

/**
 * Suggests Orion's syntax for a path in the style of Rails, or of older Express and `@koa/router`.
 */
export function suggestPath(path: string): string {
  const inline = /:(\w+)\((?![/.]:|\/\w|\/\*)([^)]*)\)/.exec(path);
  if (inline) {
    return `Did you mean ':${inline[1]}' with constraints: { ${inline[1]}: /${inline[2]}/ }?`;
  }
  const respelled = path
    .replace(/\(\.\*\)|(?<=\/)\*(?![\w"])/g, '*rest')
    .replace(/\/:(\w+)\*/g, '{/*$1}')
    .replace(/:(\w+)\+/g, '*$1')
    .replace(/([/.]?:\w+)\?/g, '{$1}')
    .replace(/\/\(\/?([^()]*)\)/g, '(/$1)')
    .replaceAll('(', '{')
    .replaceAll(')', '}');
  try {
    parse(respelled);
    return `Did you mean '${respelled}'?`;
  } catch {
    return 'Write :name, *name or {optional}, and put a backslash before a literal ( ) [ ] ? + ! : *';
  }
}
