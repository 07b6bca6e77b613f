import { readFileSync } from 'node:fs';
import { isIdentifier } from '../../base/strings.js';
import type { Origin } from '../../helpers/origin.js';
import type { Matcher } from '../../matching/matcher.js';
import { Constants } from './constants.mjs';
import { describeHelper } from './describe.mjs';
import type { Helper } from './select.mjs';

// They share one scope with the helpers, so nothing in them has a name that ends in Path or Url.
const RUNTIME = ['arguments', 'read', 'write', 'origin', 'settings', 'links'];

/** The statements of a module that exports these helpers, and `configure`. */
export function statementsOf(
  helpers: readonly Helper[],
  matcher: Matcher,
  origin: Origin | undefined,
): string[] {
  const constants = new Constants();
  const functions = helpers.flatMap(({ name, sameName }, at) => {
    const route = constants.add('route', describeHelper(sameName, matcher, origin));
    const call = `${name.endsWith('Path') ? 'pathTo' : 'urlTo'}('${name}', ${route}, args)`;
    return exported(name, at, (local) => [`function ${local}(...args) { return ${call}; }`]);
  });
  return [...RUNTIME.flatMap(runtimeOf), ...constants.declarations, ...functions];
}

/** Exports a function's declarations, also under a name such as `2faPath`. */
export function exported(name: string, at: number, declare: (local: string) => string[]): string[] {
  if (isIdentifier(name)) return declare(name).map((it) => `export ${it}`);
  return [...declare(`helper${at}`), `export { helper${at} as '${name}' };`];
}

/** The statements of a file of the runtime, as the compiler left them: only they start a line. */
function runtimeOf(file: string): string[] {
  return readFileSync(new URL(`runtime/${file}.mjs`, import.meta.url), 'utf8')
    .replaceAll('\r\n', '\n')
    .replace(/^import .*\n/gm, '')
    .replace(/^export (?!function configure\b)/gm, '')
    .split(/(?<!\*\/)\n(?=[a-z/])/)
    .map((statement) => statement.trim());
}
