import { didYouMean } from '../base/orion-error.js';
import { signatureOf } from '../helpers/arguments.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import { mainRoute } from '../helpers/same-name-routes.js';
import { type Helper, selectHelpers, type Selection } from '../tools/browser-helpers/select.mjs';
import { moduleOf, typesOf } from './helper-files.mjs';
import type { App } from './load.js';
import { checkModulePath, writeModule } from './module-files.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export function writeHelpers({ routes, internals }: App, { out, only, check }: Flags): Outcome {
  checkModulePath(out, 'public/routes.mjs');
  const { namedRoutes } = internals;
  for (const glob of only ?? []) checkGlob(namedRoutes, glob);
  const selection = selectHelpers(namedRoutes, only ?? ['*']);
  const code = moduleOf(selection.helpers, internals.matcher, routes.helpers);
  const types = typesOf(selection.helpers);
  return writeModule('helpers', { out, check }, { code, types, notes: notesOn(selection) });
}

function checkGlob(namedRoutes: NamedRoutes, glob: string): void {
  const selection = selectHelpers(namedRoutes, [glob]);
  if (selection.helpers.length > 0) return;
  const notes = notesOn(selection).join(' ');
  throw new UsageError(
    notes
      ? `--only '${glob}' matches no helper that a browser can have. ${notes}`
      : `--only '${glob}' matches no helper.${didYouMean(glob, namedRoutes.keys)}`,
  );
}

function notesOn({ helpers, signed, direct }: Selection): string[] {
  const notes = {
    'Left out, as only the server can sign': signed,
    "Left out, as they are the app's own functions": direct,
    'Written without their predicate constraints': helpers
      .filter(hasPredicate)
      .map((it) => it.name),
  };
  return Object.entries(notes)
    .filter(([, names]) => names.length > 0)
    .map(([note, names]) => `${note}: ${names.join(', ')}.`);
}

function hasPredicate({ sameName }: Helper): boolean {
  const { route } = mainRoute(sameName);
  const { named } = signatureOf(route);
  return route.constraints.params.some(
    ({ name, rule }) => typeof rule === 'function' && named.includes(name),
  );
}
