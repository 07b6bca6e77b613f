import { moduleOf } from '../../dist/cli/helper-files.mjs';
import { selectHelpers } from '../../dist/tools/browser-helpers/select.mjs';
import { internalsOf } from '../../dist/tools/internals.js';

/** Loads the module that `orion helpers` would write for a router. */
export function browserHelpersOf(routes) {
  const { namedRoutes, matcher } = internalsOf(routes);
  const source = moduleOf(selectHelpers(namedRoutes, ['*']).helpers, matcher, routes.helpers);
  return import(`data:text/javascript,${encodeURIComponent(source.join('\n'))}`);
}
