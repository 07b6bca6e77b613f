import { lazy } from '../../base/memoize.js';
import { isIdentifier } from '../../base/strings.js';
import type { UrlOptions } from '../../helpers/core/origin.js';
import type { Matcher } from '../../matching/matcher.js';
import { embed } from '../embed.js';
import { Constants } from './constants.mjs';
import { describeHelper } from './describe.mjs';
import type { Helper } from './select.mjs';

const runtime = lazy(() =>
  embed('tools/browser-helpers/runtime/links.mjs', ['pathTo', 'urlTo', 'configure']),
);

/** The statements of a module that exports these helpers, and `configure`. */
export function statementsOf(
  helpers: readonly Helper[],
  matcher: Matcher,
  urlOptions: UrlOptions | undefined,
): string[] {
  const constants = new Constants();
  const functions = helpers.flatMap(({ name, sameName }, at) => {
    const route = constants.add('route', describeHelper(sameName, matcher, urlOptions));
    const call = `${name.endsWith('Path') ? 'pathTo' : 'urlTo'}('${name}', ${route}, args)`;
    return exported(name, at, (local) => [`function ${local}(...args) { return ${call}; }`]);
  });
  return [...runtime().values(), 'export { configure };', ...constants.declarations, ...functions];
}

/** Exports a function. A name such as `2faPath`, or the embedded `fillPath`, needs an alias. */
export function exported(name: string, at: number, declare: (local: string) => string[]): string[] {
  if (isIdentifier(name) && !runtime().has(name)) return declare(name).map((it) => `export ${it}`);
  const alias = isIdentifier(name) ? name : `'${name}'`;
  return [...declare(`helper${at}`), `export { helper${at} as ${alias} };`];
}
