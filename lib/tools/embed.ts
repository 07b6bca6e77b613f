import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** A compiled file, in the form of an ES module. */
interface Source {
  /** The top-level declarations by name, without `export` and without comments. */
  readonly declarations: Map<string, string>;
  /** The module specifier for each imported name. */
  readonly imports: Map<string, string>;
}

/**
 * Returns the source of some library functions and of everything that they use, for a generated
 * module that has no imports. The map has each declaration by name, dependencies first.
 *
 * It reads the compiler's output, in which only top-level statements start a line. So embedded code
 * cannot have a multi-line template literal, a renamed import, or the same top-level name twice.
 *
 * @param file A path inside `dist/`.
 * @example [...embed('helpers/core/query.js', ['queryPairs']).values()].join('\n')
 */
export function embed(file: string, names: readonly string[]): Map<string, string> {
  const sources = new Map<string, Source>();
  const declaredIn = new Map<string, string>();
  const embedded = new Map<string, string>();

  const add = (path: string, name: string): void => {
    const source = sources.get(path) ?? readSource(path);
    sources.set(path, source);
    const from = source.imports.get(name);
    if (from?.startsWith('.')) return add(resolve(dirname(path), from), name);
    const declaration = source.declarations.get(name);
    if (declaration === undefined) {
      throw new Error(`Cannot embed ${name}: ${path} does not declare it.`);
    }
    const otherPath = declaredIn.get(name);
    if (otherPath === path) return;
    if (otherPath) {
      throw new Error(`Cannot embed ${name}: both ${otherPath} and ${path} declare it.`);
    }
    declaredIn.set(name, path);
    for (const word of wordsOf(declaration)) {
      if (source.declarations.has(word) || source.imports.has(word)) add(path, word);
    }
    embedded.set(name, declaration);
  };

  for (const name of names) add(join(__dirname, '..', file), name);
  return embedded;
}

function readSource(path: string): Source {
  const imports = new Map<string, string>();
  // The build replaces some files with stubs, and keeps their text beside them.
  const kept = path.replace(/\.js$/, '.source.js');
  const text = readFileSync(existsSync(kept) ? kept : path, 'utf8')
    .replaceAll('\r\n', '\n')
    .replace(/^ *(?:\/\/.*|\/\*[^]*?\*\/)\n/gm, '');
  const plain = path.endsWith('.mjs') ? fromModule(text, imports) : fromCommonJs(text, imports);
  const declarations = new Map<string, string>();
  for (const statement of plain.split(/\n(?=[A-Za-z])/)) {
    const [, name] = /^(?:(?:async )?function\*?|class|const|let) ([\w$]+)/.exec(statement) ?? [];
    if (name !== undefined) declarations.set(name, statement.trim());
  }
  return { declarations, imports };
}

function fromModule(text: string, imports: Map<string, string>): string {
  for (const [, names = '', from = ''] of text.matchAll(/^import (.*) from ['"](.*)['"]/gm)) {
    for (const name of wordsOf(names)) imports.set(name, from);
  }
  return text.replace(/^export /gm, '');
}

/** The compiler writes an imported `name` as `file_js_1.name`, or as `(0, file_js_1.name)` in a call. */
function fromCommonJs(text: string, imports: Map<string, string>): string {
  let plain = text
    .replace(/^exports\.([\w$]+) = (?!\1;|exports\.|void 0;)/gm, 'const $1 = ')
    .replace(/\bexports\./g, '');
  for (const [, alias, from = ''] of text.matchAll(/^const (\w+) = .*require\(["'](.*)["']/gm)) {
    const uses = new RegExp(String.raw`\(0, ${alias}\.(\w+)\)|\b${alias}\.(\w+)`, 'g');
    plain = plain.replace(uses, (_, called?: string, read?: string) => {
      const name = called ?? read ?? '';
      imports.set(name, from);
      return name;
    });
  }
  return plain;
}

/** The words that may be variables. A word after a single dot is a property, and is left out. */
function wordsOf(code: string): Set<string> {
  return new Set(code.match(/(?<![\w$]|[^.]\.)[\w$]+/g));
}
